// shoal analyze, run as users run it.
#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cmath>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "support/scratch.hpp"

namespace {

struct Outcome {
  int status;
  std::string out, err;
};

// `words` comes last, so that it can redirect the output again.
Outcome analyze(const std::string &words) {
  const Scratch scratch;
  const std::string out = scratch.path("out"), err = scratch.path("err");
  const std::string command = "'" SHOAL_PROGRAM "' analyze >'" + out + "' 2>'" + err + "' " + words;
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(out), read_file(err)};
}

std::string report(const std::string &words) {
  const Outcome outcome = analyze(words);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.err, "");
  return outcome.out;
}

// The report as JSON, without its white space.
std::string json(const std::string &words) {
  std::string compact;
  bool quoted = false;
  for (const char c : report(words + " -format json")) {
    quoted = quoted != (c == '"');
    if (quoted || (c != ' ' && c != '\n')) compact += c;
  }
  return compact;
}

// The number after each occurrence of a key.
std::vector<double> numbers(const std::string &text, const std::string &key) {
  const std::string start = '"' + key + "\":";
  std::vector<double> found;
  for (size_t at = text.find(start); at != std::string::npos; at = text.find(start, at + 1))
    found.push_back(std::strtod(text.c_str() + at + start.size(), nullptr));
  return found;
}

testing::AssertionResult contains(const std::string &text, const std::string &part) {
  return testing::AssertionResult(text.find(part) != std::string::npos)
         << "looking for " << part << " in\n"
         << text;
}

TEST(Analyze, GivesTheMatrixAndSpeedsOfShallowWater) {
  const std::string text =
      json("-model_name swe -physics_gravity 2 -state_h 8 -state_u 3 -state_v -1 -direction 90");
  EXPECT_TRUE(contains(text, R"({"model":"swe","order":0,"gravity":2,"direction":90,)"
                             R"("state":{"h":8,"u":3,"v":-1},)"
                             R"("matrix":[[0,0,1],[3,-1,3],[15,0,-2]],"speeds":[{)"));
  EXPECT_EQ(numbers(text, "real"), (std::vector<double>{-5, -1, 3}));
  EXPECT_TRUE(contains(text, R"(}],"verdict":"hyperbolic","rotational_defect":)"));
}

TEST(Analyze, FindsWeakHyperbolicityAcrossTheShearAndItsCure) {
  for (const std::string state :
       {"-state_beta1 1", "-state_alpha1 1 -direction 90", "-state_alpha1 1 -direction -36270",
        "-state_alpha1 1 -state_beta1 1 -direction 135"}) {
    const std::string weak = json("-model_order 3 " + state);
    EXPECT_EQ(numbers(weak, "algebraic"), (std::vector<double>{1, 7, 1})) << state;
    EXPECT_EQ(numbers(weak, "geometric"), (std::vector<double>{1, 4, 1})) << state;
    EXPECT_TRUE(contains(report(state), "verdict: weakly hyperbolic\n"));
    EXPECT_TRUE(contains(report("-model_name g-hswme " + state), "verdict: hyperbolic\n"));
  }
}

TEST(Analyze, FindsAComplexPairOfSwme) {
  const std::string words = "-model_name swme -physics_gravity 1 -state_alpha1 1.5 -state_alpha2 2";
  const std::vector<double> imaginary = numbers(json(words), "imaginary");
  ASSERT_EQ(imaginary.size(), 7U);
  EXPECT_LT(imaginary[3], -0.01);
  EXPECT_EQ(imaginary[4], -imaginary[3]);
  EXPECT_TRUE(contains(report(words), "verdict: not hyperbolic\n"));
}

TEST(Analyze, CustomHasItsPrescribedSpeeds) {
  const std::vector<double> speeds =
      numbers(json("-model_name Custom -model_normal_speeds '0.5, -0.25' -physics_gravity 5 "
                   "-model_transverse_speeds -.75,0,1 -state_u 1 -state_alpha1 2"),
              "real");
  const std::vector<double> expected = {-2, -0.5, 0.5, 1, 2, 3, 4};
  ASSERT_EQ(speeds.size(), expected.size());
  for (size_t k = 0; k < speeds.size(); k++) EXPECT_NEAR(speeds[k], expected[k], 1e-14);
}

TEST(Analyze, InvariantModelsShowOnlyRoundOff) {
  for (const std::string name : {"hswme", "g-hswme", "beta-hswme", "swme", "swlme"}) {
    const std::string text =
        json("-model_name " + name +
             " -model_order 3 -state_u 0.3 -state_v -2 -state_alpha1 0.7 -state_beta1 0.2 "
             "-state_alpha2 -0.4 -state_beta3 0.9 -direction 200");
    EXPECT_LT(numbers(text, "rotational_defect").at(0), 1e-14) << name;
    EXPECT_LT(numbers(text, "galilean_defect").at(0), 1e-14) << name;
  }
}

// A boost of 1 along y should add (4/9) alpha1 to the first column. The largest entry is 2 alpha1.
TEST(Analyze, MeasuresTheGalileanDefectOfLobattoHswme) {
  const std::string text =
      json("-model_name lobatto-hswme -model_order 3 -physics_gravity 1 -state_alpha1 1");
  EXPECT_NEAR(numbers(text, "galilean_defect").at(0), 2.0 / 9, 1e-15);
  EXPECT_LT(numbers(text, "rotational_defect").at(0), 1e-14);
}

TEST(Analyze, ScanHitsTheLineOfWeakHyperbolicity) {
  const std::string words = "-model_order 1 -scan_x alpha1,-0.3,0.1,5 -scan_y beta1,0,2,2";
  EXPECT_EQ(json(words), R"({"model":"hswme","order":1,"gravity":9.81,"direction":0,)"
                         R"("state":{"h":1,"u":0,"v":0,"alpha1":0,"beta1":0},)"
                         R"("scan":{"x":{"name":"alpha1","values":[-0.3,-0.2,-0.1,0,0.1]},)"
                         R"("y":{"name":"beta1","values":[0,2]},)"
                         R"("verdicts":["hyperbolic","weakly hyperbolic","not hyperbolic"],)"
                         R"("map":[[0,0,0,0,0],[0,0,0,1,0]]}})");
  const std::string text = report(words);
  EXPECT_TRUE(contains(text, " 2 ...w.\n         0 .....\n"));
  EXPECT_TRUE(contains(text, "w weakly hyperbolic: 1 of 10\n"));
}

TEST(Analyze, BadInputExitsTwoWithOneLineThatShowsTheWayOut) {
  const std::string custom = "-model_name custom -model_transverse_speeds 0,0.1,0.2 ";
  const std::string scan = "-scan_y u,0,1,2 -scan_x ";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"-model_ordre 3", R"(did you mean "-model_order"?)"},
      {"-order 3", R"(did you mean "-model_order"?)"},
      {"-alpha1 3", R"(did you mean "-state_alpha1"?)"},
      {"case.yaml", "shoal analyze --help"},
      {"-model_name hswm", R"(did you mean "hswme"?)"},
      {"-model_name ''", "choose one of swe, hswme"},
      {"-model_order 2.5", R"("2.5" is not a count)"},
      {"-model_order 1000000", "from 0 to 200"},
      {"-direction", "-direction needs a value"},
      {"-state_u -state_v 1", "-state_u needs a value"},
      {"-physics_gravity 9,81", R"("9,81" is not a finite number)"},
      {"-physics_gravity 0", "gravity is 0; it must be positive"},
      {"-state_h -1", "h is -1; it must be positive"},
      {"-state_u nan", "not a finite number"},
      {"-state_beta1 1e300", "beta1 is 1e+300"},
      {"-state_alpha3 1", "order 2 has no alpha3"},
      {"-state_alfa1 1", R"(did you mean "alpha1"?)"},
      {"-format xml", "choose text or json"},
      {"-model_normal_speeds 0.1,0.2", R"(choose "custom")"},
      {custom, "-model_normal_speeds: order 2 needs a list of 2, not 0"},
      {custom + "-model_normal_speeds 0,5,0,7", "needs a list of 2, not 4"},
      {custom + "-model_normal_speeds 0.5,", "not a finite number"},
      {custom + "-model_normal_speeds 0.5,0.5", "is repeated"},
      {custom + "-model_order 0", "at least 1"},
      {"-scan_x u,0,1,2", "add -scan_y"},
      {scan + "v,0,1", "VARIABLE,LOW,HIGH,COUNT"},
      {scan + "u,0,1,2", "both name u"},
      {scan + "v,1,0,2", "LOW must be below HIGH"},
      {scan + "v,0,1,1", "from 2 to 2001"},
      {scan + "h,0,1,2", "h is 0"},
  };
  for (const auto &[words, message] : cases) {
    const Outcome outcome = analyze(words);
    EXPECT_EQ(outcome.status, 2) << words;
    EXPECT_EQ(outcome.out, "") << words;
    EXPECT_EQ(outcome.err.find('\n') + 1, outcome.err.size()) << outcome.err;
    EXPECT_TRUE(contains(outcome.err, message));
  }
}

TEST(Analyze, AFullDiskExitsFour) { EXPECT_EQ(analyze(">/dev/full").status, 4); }

TEST(Analyze, HelpAndManualNameTheSameOptions) {
  const std::string help = report("--help"), manual = read_file(source_path("docs/analyze.md"));
  int count = 0;
  for (size_t at = help.find("\n  -"); at != std::string::npos; at = help.find("\n  -", at + 1)) {
    EXPECT_TRUE(contains(manual, '`' + help.substr(at + 3, help.find(' ', at + 3) - at - 3)));
    count++;
  }
  EXPECT_EQ(count, 10);
}

}  // namespace
