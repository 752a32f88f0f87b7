/* The names of the fields, as users and files know them. */
#ifndef SHOAL_MODEL_NAMES_H
#define SHOAL_MODEL_NAMES_H

typedef struct {
  char text[24];
} FieldName;

/* h, u, v, alpha1, beta1, alpha2, ... */
FieldName field_name(int field);

#endif
