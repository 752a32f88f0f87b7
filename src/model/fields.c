#include "model/fields.h"

#include <stdio.h>

FieldName field_name(int field) {
  static const FieldName names[] = {{"area"}, {"max_speed"}, {"max_h"}, {"bed"},
                                    {"h"},    {"u"},         {"v"}};
  if (field < field_of(1, 0)) return names[field - FIELD_AREA];
  FieldName name;
  snprintf(name.text, sizeof name.text, "%s%d", field_is_odd(field, 0) ? "alpha" : "beta",
           field_moment(field));
  return name;
}
