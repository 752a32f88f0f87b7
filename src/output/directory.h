/* The output directory: its lock, and the files in it that belong to a run. For one rank. */
#ifndef SHOAL_OUTPUT_DIRECTORY_H
#define SHOAL_OUTPUT_DIRECTORY_H

#include "formats/files.h"

#define XDMF_FILE "run.xdmf"
#define MESH_FILE "run_mesh.h5"
#define DIAGNOSTICS_FILE "diagnostics.csv"
#define GAUGES_FILE "gauges.csv"
#define SECTIONS_FILE "sections.csv"
#define SUMMARY_FILE "summary.json"
#define CASE_FILE "resolved_case.yaml"
#define SNAPSHOT_FILE "snapshot_%05d.h5"
#define CHECKPOINT_FILE "checkpoint_%010lld.h5"

/* Create it if need be, and lock it until `*lock` is closed or the process ends, however it ends.
 * Where the file system has no locks, say so in `log`, unless that is NULL. */
shoal_status directory_claim(const char *directory, FILE *log, int *lock, shoal_error *error);

bool directory_holds_run(const char *directory);

/* The step of the newest checkpoint before step `limit`, or -1. */
long long directory_checkpoint_before(const char *directory, long long limit);

/* Remove the summary and then the checkpoints. */
shoal_status directory_forget(const char *directory, shoal_error *error);

/* Remove every file of a run but its case, and nothing else. */
shoal_status directory_clear(const char *directory, shoal_error *error);

/* Go back to the checkpoint of `step`, which knows of `snapshots` snapshots: remove later ones and
 * partial files, and move later checkpoints, which are damaged, out of the way. */
shoal_status directory_rewind(const char *directory, long long step, int snapshots,
                              shoal_error *error);

#endif
