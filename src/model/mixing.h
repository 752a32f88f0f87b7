/* What the horizontal viscosity and the bound on its step share. */
#ifndef SHOAL_MODEL_MIXING_H
#define SHOAL_MODEL_MIXING_H

/* The horizontal viscosity acts on at most this many times the depth of a face's shallower cell. */
#define MIXING_DEPTH_RATIO 1.25

#endif
