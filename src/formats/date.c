#include "formats/date.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text.h"

static int count_digits(const char *text) {
  int count = 0;
  while (text_is_digit(text[count])) count++;
  return count;
}

static int count_letters(const char *text) {
  int count = 0;
  while (text_is_letter(text[count])) count++;
  return count;
}

/* Each take_ function steps over what it accepts. */
static bool take_digits(const char **at, int least, int most, int *value) {
  int count = 0;
  for (*value = 0; count < most && text_is_digit((*at)[count]); count++)
    *value = 10 * *value + ((*at)[count] - '0');
  if (count >= least) *at += count;
  return count >= least;
}

static bool take(const char **at, const char *word) {
  if (!text_starts_with(*at, word)) return false;
  *at += strlen(word);
  return true;
}

static bool take_any(const char **at, const char *marks) {
  const size_t count = strspn(*at, marks);
  *at += count;
  return count > 0;
}

/* One of `names`, or at least its first three letters. The result counts from 1; 0 for none. */
static int take_name(const char **at, const char *const *names, int count) {
  const int length = count_letters(*at);
  for (int k = 0; k < count && length >= 3; k++) {
    int same = 0;
    while (same < length && text_lower((*at)[same]) == names[k][same]) same++;
    if (same < length) continue;
    *at += length;
    return k + 1;
  }
  return 0;
}

static bool take_month(const char **at, int *month) {
  static const char *const names[] = {"january",   "february", "march",    "april",
                                      "may",       "june",     "july",     "august",
                                      "september", "october",  "november", "december"};
  return (*month = take_name(at, names, COUNT_OF(names))) > 0;
}

static bool take_year(const char **at, Stamp *stamp) {
  const int digits = count_digits(*at);
  stamp->has_short_year = digits == 2;
  return (digits == 2 || digits == 4) && take_digits(at, digits, digits, &stamp->year);
}

static int days_in_month(int year, int month) {
  static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  return days[month - 1] + (month == 2 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

/* 0 for 1 January of the year 1, which was a Monday. */
static long long day_number(int year, int month, int day) {
  const long long past = year - 1;
  long long days = 365 * past + past / 4 - past / 100 + past / 400 + day - 1;
  for (int k = 1; k < month; k++) days += days_in_month(year, k);
  return days;
}

static void set_day_of_year(Stamp *stamp, int day) {
  for (stamp->month = 1; stamp->month < 12 && day > days_in_month(stamp->year, stamp->month);)
    day -= days_in_month(stamp->year, stamp->month++);
  stamp->day = day;
}

static int days_in_year(int year) { return 337 + days_in_month(year, 2); }

/* The 07-5 of 2020-W07-5. A week belongs to the year that holds its Thursday. */
static bool take_week_day(const char **at, Stamp *stamp) {
  int week, weekday;
  if (!take_digits(at, 2, 2, &week) || !take(at, "-") || !take_digits(at, 1, 1, &weekday))
    return false;
  const int thursday = 7 * week - (int)(day_number(stamp->year, 1, 4) % 7);
  if (week < 1 || thursday > days_in_year(stamp->year) || weekday < 1 || weekday > 7) return false;
  int day = thursday + weekday - 4;
  if (day < 1) day += days_in_year(--stamp->year);
  if (day > days_in_year(stamp->year)) day -= days_in_year(stamp->year++);
  set_day_of_year(stamp, day);
  return true;
}

static bool take_year_first(const char **at, Stamp *stamp) {
  take_digits(at, 4, 4, &stamp->year);
  if (count_digits(*at) >= 4)
    return take_digits(at, 2, 2, &stamp->month) && take_digits(at, 2, 2, &stamp->day);
  if (take(at, "-W")) return take_week_day(at, stamp);
  const char mark[] = {**at, '\0'};
  if (!take_any(at, "-/.")) return false;
  if (*mark == '-' && count_digits(*at) == 3) {
    take_digits(at, 3, 3, &stamp->day);
    set_day_of_year(stamp, stamp->day);
    return true;
  }
  return (take_digits(at, 1, 2, &stamp->month) || take_month(at, &stamp->month)) &&
         take(at, mark) && take_digits(at, 1, 2, &stamp->day) && !text_is_digit(**at);
}

static bool take_year_last(const char **at, Stamp *stamp) {
  if (take_month(at, &stamp->month))
    return take_any(at, " .-") && take_digits(at, 1, 2, &stamp->day) && take_any(at, " ,-") &&
           take_year(at, stamp);
  if (!take_digits(at, 1, 2, &stamp->day)) return false;
  const char mark[] = {**at, '\0'};
  take_any(at, " -/.");
  if (take_month(at, &stamp->month)) {
    take_any(at, " -/.,");
    return take_year(at, stamp);
  }
  stamp->needs_order = true;
  return *mark && strchr("-/.", *mark) && take_digits(at, 1, 2, &stamp->month) && take(at, mark) &&
         take_year(at, stamp);
}

static bool take_date(const char **at, Stamp *stamp) {
  static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                         "friday", "saturday", "sunday"};
  if (take_name(at, weekdays, COUNT_OF(weekdays))) take_any(at, " ,");
  stamp->has_date = true;
  return count_digits(*at) >= 4 ? take_year_first(at, stamp) : take_year_last(at, stamp);
}

static void take_fraction(const char **at, Stamp *stamp) {
  if ((**at != '.' && **at != ',') || !text_is_digit((*at)[1])) return;
  double digits = 0, power = 1;
  for (++*at; text_is_digit(**at); ++*at) {
    if (power >= 1e15) continue;
    digits = 10 * digits + (**at - '0');
    power *= 10;
  }
  stamp->fraction = digits / power;
}

/* h:mm[:ss[.s]] [AM], or after a date hh[mm[ss]]. Without a date the hours may pass 24. */
static bool take_clock(const char **at, Stamp *stamp) {
  int hours, minutes = 0, seconds = 0;
  if ((*at)[count_digits(*at)] == ':') {
    if (!take_digits(at, 1, 6, &hours) || !take(at, ":") || !take_digits(at, 2, 2, &minutes))
      return false;
    stamp->has_seconds = take(at, ":");
    if (stamp->has_seconds && !take_digits(at, 2, 2, &seconds)) return false;
  } else {
    if (!stamp->has_date || !take_digits(at, 2, 2, &hours)) return false;
    stamp->has_seconds = take_digits(at, 2, 2, &minutes) && take_digits(at, 2, 2, &seconds);
  }
  if (stamp->has_seconds) take_fraction(at, stamp);
  if (!take(at, "\xE2\x80\xAF")) take_any(at, " "); /* a narrow blank may come before AM */
  const bool is_afternoon = take(at, "pm") || take(at, "p.m.");
  if (is_afternoon || take(at, "am") || take(at, "a.m.")) {
    if (hours < 1 || hours > 12) return false;
    hours = hours % 12 + 12 * is_afternoon;
  }
  stamp->has_clock = true;
  stamp->clock += 3600LL * hours + 60 * minutes + seconds;
  return minutes < 60 && seconds < 60 &&
         (!stamp->has_date || (double)stamp->clock + stamp->fraction <= SECONDS_PER_DAY);
}

bool zone_parse(const char *text, int *zone) {
  static const struct {
    const char *name;
    int hours;
  } names[] = {{"Z", 0},    {"UT", 0},   {"UTC", 0},  {"GMT", 0},   {"WET", 0},   {"WEST", 1},
               {"BST", 1},  {"CET", 1},  {"MEZ", 1},  {"CEST", 2},  {"MESZ", 2},  {"EET", 2},
               {"EEST", 3}, {"EST", -5}, {"EDT", -4}, {"CST", -6},  {"CDT", -5},  {"MST", -7},
               {"MDT", -6}, {"PST", -8}, {"PDT", -7}, {"AKST", -9}, {"AKDT", -8}, {"HST", -10}};
  for (int k = 0; k < COUNT_OF(names) && text_is_letter(*text); k++) {
    *zone = 3600 * names[k].hours;
    if (!strcmp(text, names[k].name)) return true;
  }
  if (!take(&text, "UTC")) take(&text, "GMT");
  const int sign = take(&text, "-") ? -1 : take(&text, "+");
  int hours, minutes = 0;
  if (!sign || count_digits(text) == 3 || !take_digits(&text, 1, 2, &hours)) return false;
  if ((take(&text, ":") || *text) && !take_digits(&text, 2, 2, &minutes)) return false;
  *zone = sign * (3600 * hours + 60 * minutes);
  return !*text && hours <= 14 && minutes < 60;
}

/* The "2 days " that pandas puts before the clock of a duration. */
static bool take_days(const char **at, Stamp *stamp) {
  int days;
  if (!take_digits(at, 1, 6, &days) || !(take(at, " days") || take(at, " day"))) return false;
  stamp->clock = (long long)days * SECONDS_PER_DAY;
  return take_any(at, " ,");
}

bool stamp_parse(const char *text, Stamp *stamp) {
  *stamp = (Stamp){0};
  const char *at = text;
  if (!take_days(&at, stamp)) at = text;
  if (at[count_digits(at)] != ':') {
    if (at != text || !take_date(&at, stamp)) return false;
    if (!take(&at, "T")) take_any(&at, " ,_");
  }
  if ((text_is_digit(*at) || !stamp->has_date) && !take_clock(&at, stamp)) return false;
  take_any(&at, " ");
  stamp->has_zone = *at != '\0';
  return !*at || ((stamp->has_clock || text_is_letter(*at) || strchr(at, ':')) &&
                  zone_parse(at, &stamp->zone));
}

bool stamp_parse_digits(const char *text, Stamp *stamp) {
  const int digits = count_digits(text);
  return digits >= 8 && !text[digits] && stamp_parse(text, stamp);
}

Stamp stamp_settled(Stamp stamp, DateOrder order, int near_year) {
  const Stamp written = stamp;
  if (stamp.needs_order && order == MONTH_FIRST) {
    stamp.month = written.day;
    stamp.day = written.month;
  } else if (stamp.needs_order && order == YEAR_FIRST) {
    stamp.year = written.day;
    stamp.day = written.year;
  }
  if (stamp.has_short_year) stamp.year += (near_year + 50 - stamp.year) / 100 * 100;
  stamp.needs_order = stamp.has_short_year = false;
  return stamp;
}

bool stamp_exists(Stamp stamp) {
  return stamp.year >= 1 && stamp.month >= 1 && stamp.month <= 12 && stamp.day >= 1 &&
         stamp.day <= days_in_month(stamp.year, stamp.month);
}

double stamp_since(Stamp stamp, Stamp start) {
  const long long days = day_number(stamp.year, stamp.month, stamp.day) -
                         day_number(start.year, start.month, start.day);
  const int ahead = stamp.has_zone && start.has_zone ? stamp.zone - start.zone : 0;
  return (double)(days * SECONDS_PER_DAY + stamp.clock - start.clock - ahead) +
         (stamp.fraction - start.fraction);
}

bool date_parse(const char *text, Stamp *stamp) {
  return stamp_parse(text, stamp) && stamp->has_date && !stamp->needs_order &&
         !stamp->has_short_year && stamp_exists(*stamp);
}

StampText stamp_text(Stamp stamp) {
  char fraction[16] = "", zone[24] = "";
  if (stamp.fraction > 0) snprintf(fraction, sizeof fraction, ".%06d", (int)(stamp.fraction * 1e6));
  if (stamp.has_zone)
    snprintf(zone, sizeof zone, "%c%02d:%02d", stamp.zone < 0 ? '-' : '+', abs(stamp.zone) / 3600,
             abs(stamp.zone) / 60 % 60);
  StampText out;
  const int clock = (int)stamp.clock;
  snprintf(out.text, sizeof out.text, "%04d-%02d-%02dT%02d:%02d:%02d%s%s", stamp.year, stamp.month,
           stamp.day, clock / 3600, clock / 60 % 60, clock % 60, fraction, zone);
  return out;
}
