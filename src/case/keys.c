#include "case/keys.h"

#include <math.h>
#include <stddef.h>

#include "expression/expression.h"
#include "model/models.h"

static const Range positive = {0, INFINITY, true}, not_negative = {0, INFINITY, false},
                   orders = {0, MAX_ORDER, false}, cells = {1, 1e9, false},
                   steps = {0, 1e15, false}, one_or_two = {1, 2, false}, fraction = {0, 1, true};

#define CHOICES(function, ...)                              \
  static const char *function(int index) {                  \
    static const char *const words[] = {__VA_ARGS__, NULL}; \
    return words[index];                                    \
  }
CHOICES(side_kinds, "periodic", "wall", "outflow", "free") /* in the order of SideKind */
CHOICES(turbulences, "none", "parabolic")
CHOICES(nodata_rules, "error", "wall", "free")
CHOICES(fluxes, "llf", "hllc")                 /* in the order of Flux */
CHOICES(samplings, "centre", "mean", "crests") /* in the order of Sampling */
CHOICES(wall_shapes, "stairs", "cut")
CHOICES(frictions, "explicit", "implicit")
/* In the orders of TimeUnit and DateOrder, from their second members. */
CHOICES(time_units, "seconds", "minutes", "hours", "days", "unix", "spreadsheet", "yyyymmdd")
CHOICES(date_orders, "day-first", "month-first", "year-first")
CHOICES(gap_rules, "error", "skip")
CHOICES(instruction_sets, "auto", "avx512", "avx2", "portable")

enum { XY = VARIABLE_X | VARIABLE_Y, XYT = XY | VARIABLE_T, XYZ = XY | VARIABLE_ZETA };

// clang-format off
#define KEY(name_, type_, role_, fallback_, ...) \
  {.name = (name_), .type = TYPE_##type_, .role = ROLE_##role_, .fallback = (fallback_), \
   .help = __VA_ARGS__}

/* A series follows the key of its expression. It takes the next SERIES_OPTIONS in the table. */
#define SERIES(name, quantity, ...) \
  KEY(name, FILE, PROBLEM, NULL, __VA_ARGS__, .series = QUANTITY_##quantity)

#define SERIES_OPTION(name, type, ...) \
  KEY(name, type, PROBLEM, NULL, __VA_ARGS__, .is_series_option = true)

#define SERIES_OPTIONS(prefix) \
  SERIES_OPTION(prefix "column", TEXT, \
      "the column of a series that holds the values: its heading, or its number from 1"), \
  SERIES_OPTION(prefix "time_column", TEXT, "the column that holds the times, likewise"), \
  SERIES_OPTION(prefix "time_unit", CHOICE, \
      "what times that are plain numbers count; if not given, the case's unit of time", \
      .choice = time_units), \
  SERIES_OPTION(prefix "date_order", CHOICE, \
      "how to read a date such as 01/02/2020", .choice = date_orders), \
  SERIES_OPTION(prefix "scale", NUMBER, "a factor on the values of the series; 1 if not given"), \
  SERIES_OPTION(prefix "offset", NUMBER, "added to them after the scale; 0 if not given"), \
  SERIES_OPTION(prefix "gaps", CHOICE, \
      "skip interpolates across rows with no value or a marker such as -999; error if not given", \
      .choice = gap_rules)

#define SIDE(side) \
  KEY("boundary." side, CHOICE, PROBLEM, NULL, \
      "SIDE is west, east, south, north, or all for those not named; give this word, a map of " \
      "the keys below, or a list of such maps for segments", .choice = side_kinds), \
  KEY("boundary." side ".discharge", EXPRESSION, PROBLEM, NULL, \
      "discharge per unit width, positive inward", .variables = XYT), \
  SERIES("boundary." side ".discharge_file", DISCHARGE, "the discharge as a time series"), \
  KEY("boundary." side ".flow", EXPRESSION, PROBLEM, NULL, \
      "the whole discharge, in volume per time, shared among the cells by their conveyance", \
      .variables = VARIABLE_T), \
  SERIES("boundary." side ".flow_file", FLOW, "the flow as a time series"), \
  KEY("boundary." side ".level", EXPRESSION, PROBLEM, NULL, \
      "elevation of the water surface", .variables = XYT), \
  SERIES("boundary." side ".level_file", LENGTH, "the level as a time series"), \
  KEY("boundary." side ".sea", EXPRESSION, PROBLEM, NULL, \
      "elevation of the still water outside; waves from inside leave", .variables = XYT), \
  KEY("boundary." side ".wave", EXPRESSION, PROBLEM, NULL, \
      "height above the sea of the wave that comes in; none if not given", .variables = XYT), \
  SERIES("boundary." side ".wave_file", LENGTH, "that height as a time series"), \
  KEY("boundary." side ".profile", EXPRESSION, PROBLEM, NULL, \
      "shape of a discharge's velocity over the depth; uniform if not given", \
      .variables = XYZ | XYT), \
  KEY("boundary." side ".depth", EXPRESSION, PROBLEM, NULL, \
      "depth of a discharge while it is supercritical", .variables = XYT, .range = &not_negative), \
  KEY("boundary." side ".from", NUMBER, PROBLEM, NULL, \
      "the x or y along the side at which a segment starts; outside segments a side is a wall"), \
  KEY("boundary." side ".to", NUMBER, PROBLEM, NULL, "that at which it ends"), \
  SERIES_OPTIONS("boundary." side ".")

const Key case_keys[KEY_COUNT] = {
  [KEY_MODEL_NAME] = KEY("model.name", CHOICE, PROBLEM, "hswme",
      "the closure", .choice = closure_name),
  [KEY_MODEL_ORDER] = KEY("model.order", COUNT, PROBLEM, "2",
      "N, the number of moments; swe means 0", .range = &orders),
  [KEY_NORMAL_SPEEDS] = KEY("model.normal_speeds", LIST, PROBLEM, NULL,
      "for custom: the N numbers xi of the normal speeds u + xi alpha1"),
  [KEY_TRANSVERSE_SPEEDS] = KEY("model.transverse_speeds", LIST, PROBLEM, NULL,
      "for custom: the N + 1 numbers xi of the transverse speeds"),

  [KEY_GRAVITY] = KEY("physics.gravity", NUMBER, PROBLEM, "9.81",
      "acceleration of gravity", .range = &positive),
  [KEY_VISCOSITY] = KEY("physics.viscosity", NUMBER, PROBLEM, "0",
      "kinematic viscosity, constant over the depth", .range = &not_negative),
  [KEY_SLIP_LENGTH] = KEY("physics.slip_length", NUMBER, PROBLEM, NULL,
      "slip length at the bed, 0 for no slip; a viscosity needs it or Manning's n",
      .range = &not_negative),
  [KEY_TILT] = KEY("physics.tilt", PAIR, PROBLEM, "[0, 0]",
      "[e_x, e_y], the part of gravity's direction along the plane; e_x^2 + e_y^2 < 1"),
  [KEY_MANNING] = KEY("physics.manning", EXPRESSION, PROBLEM, "0",
      "Manning's n; without turbulence it acts on the velocity at the bed", .variables = XY,
      .range = &not_negative),
  [KEY_MANNING_FILE] = KEY("physics.manning_file", FILE, PROBLEM, NULL, "n as a raster"),
  [KEY_ROUGHNESS] = KEY("physics.roughness", EXPRESSION, PROBLEM, NULL,
      "roughness length z0 of the log law, in place of Manning's n; needs turbulence",
      .variables = XY, .range = &not_negative),
  [KEY_ROUGHNESS_FILE] = KEY("physics.roughness_file", FILE, PROBLEM, NULL, "z0 as a raster"),
  [KEY_TURBULENCE] = KEY("physics.turbulence", CHOICE, PROBLEM, "none",
      "the eddy viscosity; parabolic replaces the viscosity and the slip length",
      .choice = turbulences),
  [KEY_RAIN] = KEY("physics.rain", EXPRESSION, PROBLEM, "0",
      "depth added per unit time", .variables = XYT, .range = &not_negative),
  [KEY_RAIN_FILE] = SERIES("physics.rain_file", RATE,
      "the rain as a time series, the same everywhere"),
  [KEY_RAIN_SERIES] = SERIES_OPTIONS("physics.rain_"),
  [KEY_WIND] = KEY("physics.wind", VECTOR, PROBLEM, NULL,
      "[tau_x, tau_y], the stress on the surface over the water's density", .variables = XYT),
  [KEY_CORIOLIS] = KEY("physics.coriolis", EXPRESSION, PROBLEM, "0",
      "the Coriolis parameter f, positive in the northern hemisphere", .variables = XY),
  [KEY_HORIZONTAL_VISCOSITY] = KEY("physics.horizontal_viscosity", NUMBER, PROBLEM, "0",
      "kinematic viscosity along x and y, of the mean flow and the moments", .range = &not_negative),
  [KEY_INFILTRATION] = KEY("physics.infiltration", EXPRESSION, PROBLEM, "0",
      "depth lost per unit time while there is water", .variables = XYT, .range = &not_negative),

  [KEY_SOURCES] = KEY("sources", RECORDS, PROBLEM, NULL,
      "points at which water is added or drawn, each with the keys below"),
  [KEY_SOURCE_AT] = KEY("sources.NAME.at", PAIR, PROBLEM, NULL, "[x, y]"),
  [KEY_SOURCE_FLOW] = KEY("sources.NAME.flow", EXPRESSION, PROBLEM, NULL,
      "volume per time; a negative one draws as much as the cell has", .variables = VARIABLE_T),
  [KEY_SOURCE_FLOW_FILE] = SERIES("sources.NAME.flow_file", FLOW, "the flow as a time series"),
  [KEY_SOURCE_SERIES] = SERIES_OPTIONS("sources.NAME."),

  [KEY_NX] = KEY("grid.nx", COUNT, PROBLEM, NULL,
      "cells along x; needed unless bed.file supplies it", .range = &cells, .alias = "-da_grid_x"),
  [KEY_NY] = KEY("grid.ny", COUNT, PROBLEM, NULL,
      "cells along y, likewise; 1 for a 1D run", .range = &cells, .alias = "-da_grid_y"),
  [KEY_X] = KEY("grid.x", PAIR, PROBLEM, NULL,
      "[west, east] edges; if not given, those of bed.file, or [0, 1] for one cell"),
  [KEY_Y] = KEY("grid.y", PAIR, PROBLEM, NULL, "[south, north] edges, likewise"),

  [KEY_ALL_SIDES] = SIDE("all"), SIDE("west"), SIDE("east"), SIDE("south"), SIDE("north"),

  [KEY_BED_ELEVATION] = KEY("bed.elevation", EXPRESSION, PROBLEM, "0",
      "height of the bed", .variables = XY),
  [KEY_BED_FILE] = KEY("bed.file", FILE, PROBLEM, NULL,
      "the bed as a raster: GeoTIFF, netCDF, HDF5 or ESRI ASCII; in place of bed.elevation"),
  [KEY_BED_DATASET] = KEY("bed.dataset", TEXT, PROBLEM, NULL,
      "the variable or band of that raster; if not given, bed, or its only one"),
  [KEY_BED_NODATA] = KEY("bed.nodata", CHOICE, PROBLEM, "error",
      "what a cell on NODATA becomes; through a free one water leaves", .choice = nodata_rules),
  [KEY_BED_SAMPLING] = KEY("bed.sampling", CHOICE, PROBLEM, "centre",
      "how a cell that spans several of the raster's takes its bed from them", .choice = samplings),
  [KEY_BED_SOLID] = KEY("bed.solid", EXPRESSION, PROBLEM, "0",
      "true, or not 0, where the ground is a wall", .variables = XY),

  [KEY_DEPTH] = KEY("initial.h", EXPRESSION, PROBLEM, NULL,
      "depth; give this, initial.surface or initial.snapshot",
      .variables = XY, .range = &not_negative),
  [KEY_DEPTH_FILE] = KEY("initial.h_file", FILE, PROBLEM, NULL, "the depth as a raster; NODATA is dry"),
  [KEY_SURFACE] = KEY("initial.surface", EXPRESSION, PROBLEM, NULL,
      "elevation of the water surface; dry where it is below the bed", .variables = XY),
  [KEY_SURFACE_FILE] = KEY("initial.surface_file", FILE, PROBLEM, NULL,
      "the surface as a raster, likewise"),
  [KEY_U] = KEY("initial.u", EXPRESSION, PROBLEM, "0",
      "x velocity, projected onto the moments", .variables = XYZ),
  [KEY_V] = KEY("initial.v", EXPRESSION, PROBLEM, "0", "y velocity, likewise", .variables = XYZ),
  [KEY_SNAPSHOT] = KEY("initial.snapshot", FILE, PROBLEM, NULL,
      "another run's snapshot, of any N and resolution, in place of all other initial keys"),

  [KEY_SCHEME_ORDER] = KEY("scheme.order", COUNT, PROBLEM, "1",
      "order of accuracy in space and time", .range = &one_or_two),
  [KEY_FLUX] = KEY("scheme.flux", CHOICE, PROBLEM, NULL,
      "the numerical flux; if not given, llf at first order and hllc at second, or on a restart "
      "that of the checkpoint", .choice = fluxes),
  [KEY_WALLS] = KEY("scheme.walls", CHOICE, PROBLEM, "stairs",
      "whether solid ground is whole cells, or cuts them along its outline", .choice = wall_shapes),
  [KEY_FRICTION] = KEY("scheme.friction", CHOICE, PROBLEM, "implicit",
      "how friction is stepped; explicit friction limits the step", .choice = frictions),
  [KEY_DRY_DEPTH] = KEY("scheme.dry_depth", NUMBER, PROBLEM, "1e-8",
      "depth below which a cell counts as dry", .range = &positive),
  [KEY_SIMD] = KEY("scheme.simd", CHOICE, RUN, "auto",
      "instruction set of the kernel", .choice = instruction_sets),
  [KEY_SKIP_DRY] = KEY("scheme.skip_dry", SWITCH, RUN, "true",
      "leave out dry ground where that saves time; the results are the same"),
  [KEY_BALANCE] = KEY("scheme.balance", SWITCH, RUN, "true",
      "divide the grid among the ranks by its water; the results are the same"),

  [KEY_START_DATE] = KEY("time.start_date", DATE, PROBLEM, NULL,
      "the date of t = 0, for series that carry dates"),
  [KEY_END] = KEY("time.end", NUMBER, RUN, NULL,
      "time at which the run ends; needed", .range = &not_negative, .alias = "-ts_max_time"),
  [KEY_CFL] = KEY("time.cfl", NUMBER, RUN, "0.9",
      "the step as a share of the stable limit", .range = &fraction),
  [KEY_DT] = KEY("time.dt", NUMBER, RUN, NULL,
      "a fixed step, in place of time.cfl", .range = &positive, .alias = "-ts_dt"),
  [KEY_MAX_STEPS] = KEY("time.max_steps", COUNT, RUN, NULL,
      "end the run, as finished, after this many steps", .range = &steps, .alias = "-ts_max_steps"),
  [KEY_WALL_LIMIT] = KEY("time.wall_limit", DURATION, RUN, NULL,
      "stop with a checkpoint and status 75 after this long", .range = &positive),

  [KEY_DIRECTORY] = KEY("output.directory", TEXT, RUN, NULL,
      "where to write; if not given, the case file's name without its ending"),
  [KEY_TIMES] = KEY("output.times", LIST, RUN, NULL,
      "output times, beside the start and the end", .range = &not_negative),
  [KEY_INTERVAL] = KEY("output.interval", NUMBER, RUN, NULL,
      "output at every multiple of this time too", .range = &positive),
  [KEY_SNAPSHOTS] = KEY("output.snapshots", SWITCH, RUN, "true",
      "write the fields at output times"),
  [KEY_OVERWRITE] = KEY("output.overwrite", SWITCH, LAUNCH, "false",
      "replace a run that the directory holds"),
  [KEY_HINTS] = KEY("output.mpi_hints", TEXT, RUN, NULL,
      "MPI-IO hints for snapshots and checkpoints, as name=value,name=value"),
  [KEY_MAXIMA] = KEY("output.maxima", SWITCH, RUN, "false",
      "record the largest depth and speed of each cell"),
  [KEY_GAUGES] = KEY("output.gauges", POINTS, RUN, NULL,
      "points whose histories go to gauges.csv"),
  [KEY_SECTIONS] = KEY("output.sections", LINES, RUN, NULL,
      "lines whose discharges go to sections.csv, positive from left to right of a line"),
  [KEY_GAUGE_STEPS] = KEY("output.gauge_steps", COUNT, RUN, "1",
      "steps between rows of gauges and sections; 0 for output times only", .range = &steps),
  [KEY_DIAGNOSTICS_STEPS] = KEY("output.diagnostics_steps", COUNT, RUN, "0",
      "steps between rows of diagnostics.csv; 0 for output times only", .range = &steps),

  [KEY_CHECKPOINT_STEPS] = KEY("checkpoint.steps", COUNT, RUN, "0",
      "steps between checkpoints; 0 for never", .range = &steps),
  [KEY_CHECKPOINT_MINUTES] = KEY("checkpoint.minutes", NUMBER, RUN, "30",
      "wall-clock minutes between checkpoints; 0 for never", .range = &not_negative),
  [KEY_CHECKPOINT_FINAL] = KEY("checkpoint.final", SWITCH, RUN, "true",
      "write a checkpoint at the end"),

  [KEY_RESTART] = KEY("restart", SWITCH, LAUNCH, "false",
      "continue the run in the output directory, or start it if there is none"),
};
// clang-format on
