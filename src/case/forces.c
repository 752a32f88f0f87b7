#include "case/forces.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "case/source.h"

static int manning_key(const Case *problem) {
  return problem->physics.manning.raster ? KEY_MANNING_FILE : KEY_MANNING;
}

static shoal_status check_turbulence(Case *problem, shoal_error *error) {
  if (!field_is_given(case_roughness(problem)))
    return REJECT(problem->source, KEY_TURBULENCE, error,
                  "it needs a rough bed; give physics.manning or physics.roughness, above 0");
  if (problem->closure->order > 8)
    source_note(problem->source, KEY_TURBULENCE,
                "above model.order 8 it flattens the profile more as N grows; the discharge holds");
  return SHOAL_OK;
}

static shoal_status check_no_slip(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  if (problem->closure->order == 0)
    return REJECT(source, KEY_SLIP_LENGTH, error,
                  "without moments, no slip would stop all the water; give a length above 0, or a "
                  "model with moments");
  if (!strcmp(source_choice(source, KEY_FRICTION), "explicit"))
    return REJECT(source, KEY_SLIP_LENGTH, error,
                  "no slip needs scheme.friction: implicit; give that, or a length above 0");
  if (field_is_given(problem->physics.manning))
    source_note(source, manning_key(problem),
                "it has no effect, since the water does not slip at the bed");
  return SHOAL_OK;
}

static shoal_status check_constant_viscosity(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  const bool is_viscous = problem->physics.viscosity > 0;
  if (field_is_given(problem->physics.roughness))
    return REJECT(source, KEY_ROUGHNESS + (problem->physics.roughness.raster != NULL), error,
                  "it needs physics.turbulence: parabolic; give that");
  if (is_viscous && !source_has(source, KEY_SLIP_LENGTH) &&
      !field_is_given(problem->physics.manning))
    return REJECT(source, KEY_VISCOSITY, error,
                  "a viscosity needs physics.slip_length or physics.manning; give one");
  if (source_has(source, KEY_SLIP_LENGTH) && !source_given(source, KEY_VISCOSITY))
    source_note(source, KEY_SLIP_LENGTH, "it has no effect without physics.viscosity");
  if (is_viscous && problem->physics.slip_length == 0) return check_no_slip(problem, error);
  if (problem->closure->order == 0) return SHOAL_OK;
  if (field_is_given(problem->physics.manning) && is_viscous)
    source_note(
        source, manning_key(problem),
        "it acts on the velocity at the bed, so it drags less than in swe; to keep "
        "Manning's discharge, give physics.turbulence: parabolic in place of the viscosity");
  if (field_is_given(problem->physics.manning) && !is_viscous)
    source_note(source, manning_key(problem),
                "without physics.viscosity it slows only the water at the bed; give "
                "physics.turbulence: parabolic, or use model.name: swe");
  if (problem->physics.wind[0] && !is_viscous)
    source_note(source, KEY_WIND,
                "with no viscosity it speeds up the surface without bound; give "
                "physics.turbulence: parabolic, or physics.viscosity");
  return SHOAL_OK;
}

static Field roughness_field(const CaseSource *source, int key) {
  Field field = source_field(source, key);
  field.expression = unless_zero(&source->settings[key]);
  return field;
}

static shoal_status build_friction(Case *problem, shoal_error *error) {
  const CaseSource *source = problem->source;
  problem->physics.viscosity = source_number(source, KEY_VISCOSITY, 0);
  problem->physics.manning = roughness_field(source, KEY_MANNING);
  problem->physics.roughness = roughness_field(source, KEY_ROUGHNESS);
  problem->physics.slip_length = source_number(source, KEY_SLIP_LENGTH, INFINITY);
  problem->physics.is_turbulent = !strcmp(source_choice(source, KEY_TURBULENCE), "parabolic");
  return problem->physics.is_turbulent ? check_turbulence(problem, error)
                                       : check_constant_viscosity(problem, error);
}

shoal_status build_physics(Case *problem, shoal_error *error) {
  CaseSource *source = problem->source;
  problem->physics.gravity = source_number(source, KEY_GRAVITY, 0);
  problem->physics.coriolis = unless_zero(&source->settings[KEY_CORIOLIS]);
  problem->physics.horizontal_viscosity = source_number(source, KEY_HORIZONTAL_VISCOSITY, 0);
  const Setting *wind = &source->settings[KEY_WIND];
  if (source_has(source, KEY_WIND) &&
      (wind->value.items[0].number != 0 || wind->value.items[1].number != 0))
    for (int axis = 0; axis < 2; axis++) problem->physics.wind[axis] = wind->components[axis];
  problem->physics.rain = unless_zero(&source->settings[KEY_RAIN]);
  problem->physics.infiltration = unless_zero(&source->settings[KEY_INFILTRATION]);
  problem->physics.rain_series = source->settings[KEY_RAIN_FILE].hydrograph;
  TRY(build_friction(problem, error));
  double *tilt = problem->physics.tilt;
  for (int axis = 0; axis < 2; axis++)
    tilt[axis] = source->settings[KEY_TILT].value.items[axis].number;
  problem->physics.normal_gravity =
      problem->physics.gravity * sqrt(1 - tilt[0] * tilt[0] - tilt[1] * tilt[1]);
  if (tilt[0] * tilt[0] + tilt[1] * tilt[1] < 1) return SHOAL_OK;
  return REJECT(source, KEY_TILT, error,
                "[%s, %s] is out of range; give sines of the slope, with e_x^2 + e_y^2 < 1",
                number_text(tilt[0]).text, number_text(tilt[1]).text);
}
