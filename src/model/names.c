#include "model/names.h"

#include <stdio.h>

FieldName field_name(int field) {
  FieldName name = {{0}};
  if (field < 3) {
    name.text[0] = "huv"[field];
  } else {
    snprintf(name.text, sizeof name.text, "%s%d", field % 2 ? "alpha" : "beta", (field - 1) / 2);
  }
  return name;
}
