#include <ctime>
#include <random>

#include "support.hpp"

namespace {

// Options are written "column=Q"; those with a leading dash are not the west side's.
class SeriesFile : public CaseTest {
 protected:
  Loaded read(const std::string &bytes, const Words &settings = {},
              const std::string &key = "-boundary_west_discharge_file") const {
    Words options = {key, scratch.write("q.csv", bytes), "-time_end", "1800"};
    for (const std::string &setting : settings) {
      const size_t equals = setting.find('=');
      options.push_back((setting[0] == '-' ? "" : "-boundary_west_") + setting.substr(0, equals));
      options.push_back(setting.substr(equals + 1));
    }
    return load(plain_case, options);
  }

  // The series must be `plain`, which is written in seconds.
  void expect_same(const std::string &plain, const std::string &bytes,
                   const Words &settings = {}) const {
    const Loaded loaded = read(bytes, settings);
    ASSERT_EQ(loaded.message, "") << bytes;
    EXPECT_EQ(hydrograph_hash(loaded->sides[WEST].value.hydrograph),
              hydrograph_hash(read(plain)->sides[WEST].value.hydrograph))
        << bytes;
  }
};

const char *const flood = "0,0.5\n600,2.5\n1800,0.5\n";
const char *const valentine = "-time_start_date=2020-02-14";
const char *const valentine_utc = "-time_start_date=2020-02-14T00:00Z";

std::string flood_at(const std::string &a, const std::string &b, const std::string &c) {
  return a + ",0.5\n" + b + ",2.5\n" + c + ",0.5\n";
}

std::string formatted(std::time_t time, const char *format) {
  std::tm parts;
  char text[64];
  return {text, std::strftime(text, sizeof text, format, gmtime_r(&time, &parts))};
}

}  // namespace

TEST_F(SeriesFile, PassesOverHeadingsIndicesUnitsAndRemarks) {
  for (const char *bytes :
       {"time,1001\n0,0.5\n600,2.5\n1800,0.5\n",
        ",time,discharge\n0,0,0.5\n1,600,2.5\n2,1800,0.5\n", ",0\n0,0.5\n600,2.5\n1800,0.5\n",
        "\"\",\"time\",\"discharge\"\n\"1\",0,0.5\n\"2\",600,2.5\n\"3\",1800,0.5\n",
        "\"time\" \"discharge\"\n\"1\" 0 0.5\n\"2\" 600 2.5\n\"3\" 1800 0.5\n",
        "npoints 3\n0 0.5\n600 2.5\n1800 0.5\n",
        "time,discharge,remark\n0,0.5,start\n600,2.5,peak\n1800,0.5,base flow\n",
        "time,discharge,remark\n0,0.5,start\n600,2.5,peak\n1800,0.5,est.;low\n",
        "time\tdischarge\tremark\n0\t0.5\tstart\n600\t2.5\tpeak\n1800\t0.5\tend\n",
        "time,discharge,remark\ns,m2/s,\n0,0.5,start\n600,2.5,peak\n1800,0.5,end\n",
        "t,q,checked\n0,0.5,2021-01-01\n600,2.5,2021-01-02\n1800,0.5,2021-01-03\n",
        "t,q,flag\n0,0.5,1\n600,2.5,0\n1800,0.5,1\n",
        "Origin,52.1,5.3\nStation,1001\nt,q\n0,0.5\n600,2.5\n1800,0.5\n",
        "Flood of 12 May 2021\n0\t\t0.5\n600\t2.5\n1800\t0.5\n",
        "Flood of 12 May 2021\n0 0.5\n600 2.5\n1800 0.5\n",
        "Discharge against time\nt,q\n,0,0.5\n,600,2.5\n,1800,0.5\n",
        "# local time\n0 0.5\n600 2.5\n1800 0.5\n",
        "| t | q |\n|---|---|\n| 0 | 0.5 |\n| 600 | 2.5 |\n| 1800 | 0.5 |\n"}) {
    expect_same(flood, bytes);
    EXPECT_STREQ(read(bytes)->warnings, "") << bytes;
  }
}

TEST_F(SeriesFile, TakesTheTimeSecondOnlyWhereTheHeadingSaysSo) {
  const std::string rows = "0.5,0\n1.5,600\n2.5,1800\n", rising = "0,0.5\n600,1.5\n1800,2.5\n";
  for (const char *heading : {"Level,Elapsed time\n", "# discharge,time\n", "Q,seconds\n",
                              "discharge,time\nm2/s,s\n", "Discharge (m2/s),Time (s)\n"})
    for (const char *separator : {",", "\t", ";", "   "})
      expect_same(rising, replaced(heading + rows, ",", separator));
  expect_same(rising, "Discharge (m2/s) Time (s)\n" + replaced(rows, ",", " "));
  for (const char *heading : {"Pegel,Elapsed time\n", "Q,Aika\n", "Water level against time\n"}) {
    EXPECT_TRUE(mentions(read(heading + rows)->warnings, {"q.csv:1:", "west.time_column"}));
    expect_same(rising, heading + rows, {"time_column=2"});
  }
  const char *const lisflood = "QTBDY\ninlet\n4 seconds\n5 0\n20 3600\n70 7200\n120 10800\n";
  EXPECT_TRUE(mentions(read(lisflood).message, {"q.csv:3:", "value before", "time_column: 2"}));
  expect_same("0,5\n3600,20\n7200,70\n10800,120\n", lisflood, {"time_column=2"});
}

TEST_F(SeriesFile, TakesTheColumnThatIsChosen) {
  const char *const wide = "time,Level (m),Q [m2/s]\n0,7,0.5\n600,,2.5\n1800,9,0.5\n";
  for (const char *column : {"column=3", "column=q", "column=Q [m2/s]"})
    expect_same(flood, wide, {column});
  EXPECT_TRUE(mentions(read(wide).message, {"q.csv:1:", "2 \"Level (m)\", 3", "west.column"}));
  EXPECT_TRUE(mentions(read(wide, {"column=flow"}).message, {"\"flow\"", "no column"}));
  EXPECT_TRUE(mentions(read(wide, {"column=1"}).message, {"is the time"}));
  EXPECT_TRUE(mentions(read("t,3,2\n0,1,5\n", {"column=2"}).message, {"fits the columns"}));
  EXPECT_TRUE(mentions(read("0 7 1\n5 2\n9 8 3\n", {"column=2"}).message, {":2:", "lacks"}));
  EXPECT_TRUE(mentions(read(",t,q\n0,0,1\n1,5,2\n")->notes, {"from column 3"}));
  expect_same(flood, "0 7 0.5\n600 8 2.5\n1800 9 0.5\n", {"column=3"});
  EXPECT_TRUE(mentions(read("0,0,5\n1,600,6\n2,900,7\n", {"column=3"}).message, {"time_column"}));
}

TEST_F(SeriesFile, NeverTakesADamagedRowForATitle) {
  for (const char *heading : {"", "t,q\n", "t,q,remark\ns,m2/s,\n"})
    for (const char *row : {"O,0.5", "0,O.5", "0,", ",0.5", "0", "0;0.5", "0 0.5", "0,abc,start",
                            "NaN,NaN", "0x,0.5y", "0,0,5"}) {
      const std::string head = heading;
      const int line = 1 + int(std::count(head.begin(), head.end(), '\n'));
      EXPECT_TRUE(mentions(read(head + row + "\n600,2.5\n1800,0.5\n").message,
                           {"q.csv:" + std::to_string(line) + ":"}))
          << head << row;
    }
  for (const char *row : {"2020-02-1A,1", "2020-02-14,x", "2020-02-14", "2020-02-30,1"})
    EXPECT_TRUE(mentions(
        read(std::string("date,q\n") + row + "\n2020-03-15,2\n2020-03-16,3\n", {valentine}).message,
        {"q.csv:2:"}));
  EXPECT_TRUE(mentions(read("npoints 3\n0 1\n9 2\n").message, {"q.csv:1:", "2 follow"}));
}

TEST_F(SeriesFile, ReadsDatesAsGaugingServicesWriteThem) {
  expect_same("0,0.5\n600,2.5\n",
              "time,discharge\n2020-02-14 00:00:00,0.5\n2020-02-14 00:10:00,2.5\n", {valentine});
  expect_same("0,179\n86400,136\n",
              "# USGS\nagency_cd\tsite_no\tdatetime\t1_00060_00003\t1_00060_00003_cd\n"
              "5s\t15s\t20d\t14n\t10s\nUSGS\t01234567\t2020-02-14\t179\tA\n"
              "USGS\t01234567\t2020-02-15\t136\tA\n",
              {valentine});
  expect_same(
      "0,5\n1800,7\n",
      "agency_cd\tsite_no\tdatetime\ttz_cd\t9_00060\t9_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n"
      "USGS\t0123\t2020-11-01 01:15\tEDT\tIce\tP\nUSGS\t0123\t2020-11-01 01:30\tEDT\t5\tP\n"
      "USGS\t0123\t2020-11-01 01:45\tEDT\t\t\nUSGS\t0123\t2020-11-01 01:00\tEST\t7\tP\n",
      {"-time_start_date=2020-11-01T05:30Z", "gaps=skip"});
  expect_same("0,4.25\n86400,5.125\n",
              "YYYY-MM-DD;hh:mm; Value\n2001-03-01;--:--;  4.250\n2001-03-02;--:--;  5.125\n",
              {"-time_start_date=2001-03-01"});
  expect_same("0,1\n900,2\n",
              "measure,dateTime,date,value,completeness,quality,qcode\n"
              "m-900,2020-02-14T00:15:00,2020-02-14,2,,Good,\n"
              "m-900,2020-02-14T00:00:00,2020-02-14,1,,Good,\n",
              {valentine});
  expect_same("0,1\n900,2\n",
              "timestamp;value\n2020-02-14T01:00:00+01:00;1\n2020-02-14T01:15:00+01:00;2\n",
              {valentine_utc});
  expect_same("0,1\n900,2\n", "#LAYOUT(timestamp,value)|*|\n20200214000000 1\n20200214001500 2\n",
              {valentine});
  expect_same("0,1.25\n360,1.5\n",
              "Date Time, Water Level, Sigma, O, F, R, L, Quality\n"
              "2020-02-14 00:00,1.250,0.01,0,0,0,0,v\n2020-02-14 00:06,1.500,0.02,0,0,0,0,v\n",
              {valentine, "column=Water Level"});
  expect_same("0,1\n360,2\n", "Date,Time (GMT),Verified\n2020/02/14,05:00,1\n2020/02/14,05:06,2\n",
              {"-time_start_date=2020-02-14T00:00-05:00"});
}

TEST_F(SeriesFile, ReadsOtherWaysToCountTime) {
  expect_same(flood, "time,discharge\n" + flood_at("00:00", "00:10", "00:30"));
  expect_same(flood, flood_at("06:00", "06:10", "06:30"), {"-time_start_date=2020-02-14 06:00"});
  expect_same(flood, flood_at("00:00", "10:00", "30:00"), {"time_unit=minutes"});
  expect_same(flood, flood_at("0 days 00:00:00", "0 days 00:10:00", "0 days 00:30:00"));
  expect_same(flood, flood_at("0", "10", "30"), {"time_unit=minutes"});
  expect_same(flood, flood_at("43875", "43875.006944444", "43875.020833333"),
              {valentine, "time_unit=spreadsheet"});
  expect_same(flood, flood_at("1581638400", "1581639000", "1581640200"),
              {valentine_utc, "time_unit=unix"});
  expect_same(flood, flood_at("13Feb2020 2400", "14Feb2020 0010", "14Feb2020 0030"), {valentine});
  expect_same("0.25,1\n", "2020-02-14T00:00:00.75,1\n", {"-time_start_date=2020-02-14T00:00:00.5"});
  EXPECT_TRUE(mentions(read(flood_at("00:00", "00:10", "00:30"))->notes, {"hours and minutes"}));
  EXPECT_TRUE(mentions(read("2020-02-14,1\n", {valentine_utc})->notes, {"no zone"}));
}

TEST_F(SeriesFile, RefusesDatesThatItCannotPlace) {
  const std::string either = "01/02/2020,1\n01/03/2020,2\n", start = "-time_start_date=2020-01-01";
  EXPECT_TRUE(mentions(read(either, {start}).message, {"q.csv:1:", "west.date_order"}));
  expect_same("86400,1\n172800,2\n", either, {start, "date_order=month-first"});
  expect_same("2678400,1\n5184000,2\n", either, {start, "date_order=day-first"});
  expect_same("86400,1\n172800,2\n1036800,3\n", either + "01/13/2020,3\n", {start});
  EXPECT_TRUE(mentions(read("14/02/20,1\n", {start}).message, {"year-first"}));
  EXPECT_TRUE(mentions(read("14/02/2020,1\n02/15/2020,1\n", {start}).message, {"q.csv:2:"}));
  EXPECT_TRUE(mentions(read("t,q\n2020-02-14,1\n").message, {":2:", "start_date", "2020-02-14T"}));
  EXPECT_TRUE(mentions(read("2020-02-14T00:00Z,1\n", {start}).message, {"has none", "+00:00"}));
  EXPECT_TRUE(mentions(read("2020-02-14T00:00Z,1\n2020-02-15,1\n", {valentine_utc}).message,
                       {"q.csv:2:", "zone"}));
  EXPECT_TRUE(mentions(read("date,time,q\n2020-02-14,6h30,1\n", {start}).message, {"column 2"}));
  for (const char *date : {"01/02/2020", "2021-02-29", "2020-02-14T25:00", "12:00", "2020"})
    EXPECT_TRUE(mentions(load(plain_case, {"-time_start_date", date}).message, {date, "a date"}));
}

// The C library writes the dates, from instants that are known.
TEST_F(SeriesFile, DatesGiveTheInstantsThatTheyWereWrittenFrom) {
  const std::pair<const char *, const char *> forms[] = {
      {"%Y-%m-%dT%H:%M:%S", nullptr},         {"%Y%m%dT%H%M%S", nullptr},
      {"%G-W%V-%uT%H:%M:%S", nullptr},        {"%Y-%jT%H:%M:%S", nullptr},
      {"%Y/%m/%d|%H:%M:%S", nullptr},         {"%d-%b-%Y %H:%M:%S", nullptr},
      {"\"%a, %d %B %Y\"|%H:%M:%S", nullptr}, {"\"%b %d, %Y\" %I:%M:%S %p", nullptr},
      {"%d.%m.%Y|%H:%M:%S", "day-first"},     {"%m/%d/%Y %I:%M:%S %p", "month-first"},
      {"%d/%m/%y %H:%M:%S", "day-first"},     {"%y-%m-%d %H:%M:%S", "year-first"}};
  std::mt19937_64 random(16);
  for (int trial = 0; trial < 144; trial++) {
    const auto [form, order] = forms[trial % 12];
    const bool has_zones = random() % 2;
    const auto written = [&](std::time_t time, const char *format) {
      const std::time_t zone = has_zones ? 900 * (std::time_t(random() % 105) - 48) : 0;
      const std::string offset = (zone < 0 ? "-" : "+") + formatted(std::abs(zone), "%H:%M");
      return formatted(time + zone, format) + (has_zones ? offset : "");
    };
    const std::time_t start = std::time_t(random() % 20000000000) - 10000000000;
    std::string bytes, plain;
    std::time_t time = start - 40000000;
    for (int row = 0; row < 60; row++) {
      time += 1 + std::time_t(random() % (row % 2 ? 5000 : 20000000));
      bytes += written(time, form) + "|" + std::to_string(row) + "\n";
      plain += std::to_string(time - start) + "," + std::to_string(row) + "\n";
    }
    Words settings = {"-time_start_date=" + written(start, forms[0].first)};
    if (order) settings.push_back(std::string("date_order=") + order);
    const char *const separators[] = {",", ";", "\t", " "};
    expect_same(plain, replaced(bytes, "|", separators[trial / 12 % 4]), settings);
  }
}

TEST_F(SeriesFile, WarnsOfWhatIsSurelyWrong) {
  const Words samples[] = {
      {"time,discharge\n0,0.5\n600,-999\n1200,2.5\n1800,0.5\n", "q.csv:3: -999", "west.gaps"},
      {"time,level\n0,0.5\n600,-9999\n1200,2.5\n1800,0.5\n", "q.csv:3: -9999"},
      {"0,2035\n600,-999\n1800,9000\n", "q.csv:2: -999"},
      {"timestamp,level\n1581638400,0.5\n1581642000,2.5\n1581645600,0.7\n",
       "q.csv:2:", "1581638400 to 1581645600", "0 to 1800", "unix"},
      {"Date,Flow\n43875.0,0.5\n43875.5,2.5\n43876,0.7\n", "43875 to 43876", "spreadsheet"},
      {"date,discharge\n20200214,0.5\n20200215,2.5\n20200216,0.7\n", "q.csv:2:", "yyyymmdd"},
      {"345600.0    0.43\n346200.0    0.53\n346800.0    0.63\n", "q.csv:1:", "345600 to 346800"},
      {"Time (hr),Discharge (cms)\n0,0.5\n1,2.5\n3,0.5\n", "q.csv:1: the heading says hours",
       "time_unit: hours", "0 to 3", "m3/s", "width"},
      {"t,q\nmin,m2/s\n0,1\n2000,2\n", "says minutes"},
      {"Time (h) Water level (cm)\n0 1\n2000 2\n", "says hours", "says cm"},
      {"t,1_00060_00003\n0,1\n2000,2\n", "ft3/s", "0.028316846592"}};
  for (const Words &sample : samples)
    EXPECT_TRUE(mentions(read(sample[0])->warnings, {sample.begin() + 1, sample.end()}));
  for (const char *sound : {"0,1\n", "0,9000\n600,9999\n1800,12000\n", "0,-80\n9,-99\n999,-120\n"})
    EXPECT_STREQ(read(sound)->warnings, "") << sound;
  EXPECT_STREQ(read("Time (h),Q (cfs)\n0,1\n1,2\n", {"time_unit=hours", "scale=1"})->warnings, "");
}

TEST_F(SeriesFile, ScalesValuesAndBridgesGapsWhenAsked) {
  const char *const gappy = "t,q\n-9,NaN\n0,1\n300,\n400,-999\n600,9\n1800,1\n";
  expect_same(flood, gappy, {"gaps=skip", "scale=0.25", "offset=0.25"});
  EXPECT_TRUE(mentions(read(gappy, {"gaps=skip"})->notes, {"q.csv:2:", "3 in all"}));
  EXPECT_TRUE(mentions(read(gappy).message, {"q.csv:2:", "west.gaps: skip"}));
  EXPECT_TRUE(mentions(read("0,1\n5,2x\n9,1\n", {"gaps=skip"}).message, {"q.csv:2:", "2x"}));
}

TEST_F(SeriesFile, OptionsStayWithTheSeriesThatTheyWereWrittenFor) {
  scratch.write("q.csv", "0,3\n");
  const std::string yaml = replaced(plain_case, "wall", "wall, west: {level: q.csv, scale: 2}");
  const auto value = [&](const Words &options) {
    return hydrograph_mean(load(yaml, options)->sides[WEST].value.hydrograph, 0, 0);
  };
  EXPECT_EQ(value({}), 6);
  EXPECT_EQ(value({"-boundary_west_level_file", "q.csv"}), 6);
  EXPECT_EQ(value({"-boundary_west_discharge_file", "q.csv"}), 3);
  EXPECT_EQ(load(yaml, {"-boundary_west", "wall"}).message, "");
  EXPECT_TRUE(mentions(load(replaced(yaml, "q.csv", "1")).message, {"west.scale", "series"}));
}

TEST_F(SeriesFile, GivesTheRain) {
  const auto rain = [&](const std::string &bytes, const Words &settings = {}) {
    return read(bytes, settings, "-physics_rain_file");
  };
  const char *const storm = "date,rain (mm/h)\n2020-02-14 00:00,0\n2020-02-14 01:00,8\n";
  const Loaded loaded = rain(storm, {valentine, "-physics_rain_scale=0.25"});
  EXPECT_EQ(hydrograph_mean(loaded->physics.rain_series, 0, 3600), 1);
  EXPECT_TRUE(!loaded->physics.rain && case_is_forced(loaded.operator->()));
  EXPECT_STREQ(loaded->warnings, "");
  EXPECT_STREQ(load(loaded->resolved)->identity, loaded->identity);
  EXPECT_STRNE(rain(storm, {valentine})->identity, loaded->identity);
  EXPECT_TRUE(mentions(rain(storm, {valentine})->warnings, {"mm/h", "rain_scale: 2.77777"}));
  EXPECT_TRUE(mentions(rain("t,P (mm)\n0,1\n")->warnings, {"says mm", "between rows"}));
  EXPECT_TRUE(mentions(rain("0,1\n9,-999\n").message, {"q.csv:2:", "physics.rain_gaps"}));
  EXPECT_TRUE(mentions(rain(flood, {"-physics_rain=1"}).message, {"excludes physics.rain"}));
  EXPECT_TRUE(read(flood, {}, "-physics_rain")->physics.rain_series);
}
