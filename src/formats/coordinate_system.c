#include "formats/coordinate_system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "formats/text.h"

/* Whether `word` is among the words of `list`, each of which has a blank on both sides. */
static bool is_among(const char *word, const char *list) {
  char padded[80];
  snprintf(padded, sizeof padded, " %.70s ", word);
  return strcasestr(list, padded) != NULL;
}

double length_unit_named(const char *name) {
  static const struct {
    const char *names;
    double metres;
  } units[] = {
      {" m meter meters metre metres masl mamsl mahd maod mod mnap ", 1},
      {" km kilometer kilometers kilometre kilometres ", 1000},
      {" dm decimeter decimeters decimetre decimetres ", 0.1},
      {" cm centimeter centimeters centimetre centimetres ", 0.01},
      {" mm millimeter millimeters millimetre millimetres ", 0.001},
      {" ft foot feet internationalfoot internationalfeet ", FOOT},
      {" ussurveyfoot ussurveyfeet usfoot usfeet usft ftus footus surveyfoot ", US_SURVEY_FOOT},
      {" in inch inches ", FOOT / 12},
      {" yd yard yards ", 3 * FOOT},
      {" fathom fathoms ", 6 * FOOT}};
  /* All of the name, and then only its first word, as in "m above sea level". */
  for (int pass = 0; pass < 2; pass++) {
    char word[64] = "";
    size_t length = 0;
    for (const char *c = name; *c && length + 1 < sizeof word && !(pass && *c == ' '); c++)
      if (!strchr(" _-.", *c)) word[length++] = *c;
    for (int k = 0; k < COUNT_OF(units); k++)
      if (is_among(word, units[k].names)) return units[k].metres;
    if (strpbrk(name, "/^-")) break; /* "m s-1" is no length */
  }
  return 0;
}

typedef enum { PART_WRAPPER, PART_PLANE, PART_VERTICAL, PART_OTHER } Part;

/* WKT is KEYWORD[argument, ...], in which an argument may be another such node. */
typedef struct {
  const char *at;
  CoordinateSystem *system;
  bool has_horizontal;
} Wkt;

typedef struct {
  char text[64];
} Token;

/* A keyword, a number, or a quoted text, in which "" stands for a quote. */
static Token next_token(Wkt *wkt) {
  Token token = {""};
  size_t length = 0;
  bool is_quoted = false;
  for (; *wkt->at && (is_quoted || !strchr("[](),", *wkt->at)); wkt->at++) {
    if (*wkt->at == '"') {
      is_quoted = !is_quoted;
    } else if ((is_quoted || (unsigned char)*wkt->at > ' ') && length + 1 < sizeof token.text) {
      token.text[length++] = *wkt->at;
    }
  }
  return token;
}

static Part enter(Wkt *wkt, const char *keyword, Part outer) {
  if (outer != PART_WRAPPER)
    return is_among(keyword, " AXIS UNIT LENGTHUNIT PARAMETER ") ? outer : PART_OTHER;
  if (is_among(keyword, " COMPD_CS COMPOUNDCRS BOUNDCRS SOURCECRS ")) return PART_WRAPPER;
  if (is_among(keyword, " VERT_CS VERTCS VERTCRS VERTICALCRS ")) return PART_VERTICAL;
  const bool is_plane =
      is_among(keyword, " PROJCS PROJCRS PROJECTEDCRS DERIVEDPROJCRS LOCAL_CS ENGCRS ");
  const bool is_sphere = is_among(keyword, " GEOGCS GEOGCRS GEODCRS GEOGRAPHICCRS GEODETICCRS ");
  if (is_sphere && !wkt->has_horizontal) wkt->system->is_geographic = true;
  wkt->has_horizontal = wkt->has_horizontal || is_plane || is_sphere;
  return is_plane ? PART_PLANE : PART_OTHER;
}

static void note_node(CoordinateSystem *system, Part part, const char *keyword,
                      const Token *arguments) {
  double number = 0;
  number_parse(arguments[1].text, &number);
  if (is_among(keyword, " UNIT LENGTHUNIT ") && number > 0) {
    if (part == PART_PLANE && system->length_unit == 0) system->length_unit = number;
    if (part == PART_VERTICAL) system->height_unit = number;
  }
  if (part == PART_VERTICAL && (text_equal(arguments[1].text, "down") ||
                                (text_equal(arguments[0].text, "Direction") && number < 0)))
    system->is_downward = true;
}

static bool is_opening(const Wkt *wkt) { return *wkt->at == '[' || *wkt->at == '('; }

/* From the bracket after `keyword` to just beyond the one that closes it. */
static bool read_node(Wkt *wkt, const char *keyword, Part outer, int depth) {
  if (!is_opening(wkt) || depth > 32) return false;
  const Part part = enter(wkt, keyword, outer);
  Token arguments[2] = {{""}, {""}};
  int count = 0;
  do {
    wkt->at++;
    const Token token = next_token(wkt);
    if (is_opening(wkt)) {
      if (!read_node(wkt, token.text, part, depth + 1)) return false;
    } else if (count < 2) {
      arguments[count++] = token;
    }
  } while (*wkt->at == ',');
  if (*wkt->at != ']' && *wkt->at != ')') return false;
  wkt->at += 1 + strspn(wkt->at + 1, " \t\r\n");
  note_node(wkt->system, part, keyword, arguments);
  return true;
}

/* ESRI writes a vertical system after the horizontal one, with a comma between. */
static bool read_wkt(CoordinateSystem *system, const char *text) {
  Wkt wkt = {text, system, false};
  do {
    if (!read_node(&wkt, next_token(&wkt).text, PART_WRAPPER, 0)) return false;
  } while (*wkt.at == ',' && *++wkt.at);
  system->is_mercator = strcasestr(text, "Pseudo-Mercator") ||
                        strcasestr(text, "Pseudo Mercator") || strcasestr(text, "Web_Mercator");
  return wkt.has_horizontal;
}

/* Without EPSG's tables only the most common codes can be told. */
static bool read_code(CoordinateSystem *system, const char *text) {
  if (!text_starts_with(text, "EPSG:")) return false;
  const char *code = text + strlen("EPSG:");
  if (is_among(code, " 4326 4979 4258 4269 4267 4283 4277 4167 4617 4490 6318 7844 "))
    system->is_geographic = true;
  system->is_mercator = is_among(code, " 3857 3785 900913 ");
  return text_is_digit(*code) && !code[strspn(code, "0123456789+")];
}

static bool read_keywords(CoordinateSystem *system, const char *text) {
  if (!text_starts_with(text, "Projection")) return false;
  for (; *text; text += strcspn(text, "\n"), text += *text != '\0') {
    char name[32], value[32];
    if (sscanf(text, "%31s %31s", name, value) != 2) continue;
    if (text_equal(value, "GEOGRAPHIC")) system->is_geographic = true;
    /* ArcInfo's foot is the US survey foot. */
    const double unit = text_equal(value, "FEET") ? US_SURVEY_FOOT : length_unit_named(value);
    if (text_equal(name, "Units")) system->length_unit = unit;
    if (text_equal(name, "Zunits")) system->height_unit = unit;
  }
  return true;
}

bool coordinate_system_read(CoordinateSystem *system, const char *text) {
  text += strspn(text, " \t\r\n");
  if (read_keywords(system, text)) return true;
  if (!read_code(system, text) && !read_wkt(system, text)) return false;
  if (strlen(text) < sizeof system->text) stpcpy(system->text, text);
  if (text_starts_with(text, "EPSG:")) memcpy(system->text, "EPSG", 4);
  return true;
}
