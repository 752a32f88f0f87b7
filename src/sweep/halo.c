#include "sweep/halo.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static shoal_status add_message(Halo *halo, const Domain *domain, Phase phase, Message message,
                                shoal_error *error) {
  const Sheet *state = halo->state;
  /* Ranks above one another have the same layout, so whole rows go as they lie. */
  const size_t row =
      message.dx ? (size_t)state->layout.ghosts * state->fields : sheet_row_size(state);
  const size_t size = row * message.rows;
  message.sent = size <= INT_MAX ? calloc(2 * size, sizeof(double)) : NULL;
  if (!message.sent) return FAIL_MEMORY(error);
  message.received = message.sent + size;

  const int n = halo->count[phase]++,
            neighbour = domain->neighbours[1 + message.dy][1 + message.dx];
  const int direction = 3 * message.dy + message.dx, tag = 9 * (int)phase + 4;
  halo->messages[phase][n] = message;
  MPI_Recv_init(message.received, (int)size, MPI_DOUBLE, neighbour, tag - direction, domain->comm,
                &halo->requests[phase][2 * n]);
  MPI_Send_init(message.sent, (int)size, MPI_DOUBLE, neighbour, tag + direction, domain->comm,
                &halo->requests[phase][2 * n + 1]);
  return SHOAL_OK;
}

shoal_status halo_create(Halo *halo, const Domain *domain, const Sheet *state, shoal_error *error) {
  const int ny = state->layout.ny, ghosts = state->layout.ghosts;
  *halo = (Halo){.state = state, .split = ny >= 8 * ghosts ? ny / 2 : ny};
  TRY(timer_create(&halo->timer, "ShoalHalo", error));
  for (int dy = -1; dy <= 1; dy++) {
    for (int dx = -1; dx <= 1; dx++) {
      if ((!dx && !dy) || (dx && dy && ghosts == 1)) continue; /* first order reads no corners */
      if (dx && domain->beyond[dx < 0 ? WEST : EAST] != BEYOND_RANK) continue;
      if (dy && domain->beyond[dy < 0 ? SOUTH : NORTH] != BEYOND_RANK) continue;
      const Message early = {.dx = dx,
                             .dy = dy,
                             .first_row = dy > 0 ? ny - ghosts : 0,
                             .rows = dy ? ghosts : halo->split};
      const Message late = {.dx = dx, .first_row = halo->split, .rows = ny - halo->split};
      TRY(add_message(halo, domain, EARLY, early, error));
      if (!dy && late.rows > 0) TRY(add_message(halo, domain, LATE, late, error));
    }
  }
  return SHOAL_OK;
}

static void complete(Halo *halo, Phase phase) {
  MPI_Status statuses[16];
  MPI_Waitall(2 * halo->count[phase], halo->requests[phase], statuses);
}

void halo_destroy(Halo *halo) {
  for (Phase phase = EARLY; phase < PHASE_COUNT; phase++) {
    if (halo->count[phase] > 0) complete(halo, phase);
    for (int n = 0; n < 2 * halo->count[phase]; n++) MPI_Request_free(&halo->requests[phase][n]);
    for (int n = 0; n < halo->count[phase]; n++) free(halo->messages[phase][n].sent);
    halo->count[phase] = 0;
  }
}

/* The cells at one end of row y of `sheet` become row `n` of the message. */
static void pack(const Message *message, int n, const Sheet *sheet, int y) {
  const Layout *layout = &sheet->layout;
  double *out = message->sent + (size_t)n * layout->ghosts * sheet->fields;
  for (int k = 0; k < layout->ghosts; k++) {
    const double *cell =
        sheet_cell(sheet, message->dx < 0 ? k : layout->nx - layout->ghosts + k, y);
    for (int f = 0; f < sheet->fields; f++) *out++ = cell[f * layout->lanes];
  }
}

static void unpack(const Message *message, int n, const Sheet *sheet, int y) {
  const Layout *layout = &sheet->layout;
  const double *in = message->received + (size_t)n * layout->ghosts * sheet->fields;
  for (int k = 0; k < layout->ghosts; k++) {
    double *cell = sheet_cell(sheet, message->dx < 0 ? k - layout->ghosts : layout->nx + k, y);
    for (int f = 0; f < sheet->fields; f++) cell[f * layout->lanes] = *in++;
  }
}

static void copy_ends(const Halo *halo, int y,
                      void (*copy)(const Message *, int, const Sheet *, int)) {
  const Phase phase = y < halo->split ? EARLY : LATE;
  for (int n = 0; n < halo->count[phase]; n++) {
    const Message *message = &halo->messages[phase][n];
    if (!message->dy) copy(message, y - message->first_row, halo->state, y);
  }
}

void halo_pack_row(const Halo *halo, int y) { copy_ends(halo, y, pack); }
void halo_unpack_row(const Halo *halo, int y) { copy_ends(halo, y, unpack); }

void halo_post(Halo *halo, Phase phase, const Sheet *north) {
  if (!halo->count[phase]) return;
  timer_start(&halo->timer);
  for (int n = 0; n < halo->count[phase]; n++) {
    const Message *message = &halo->messages[phase][n];
    if (!message->dy) continue;
    const bool is_ahead = message->dy > 0 && north;
    const Sheet *sheet = is_ahead ? north : halo->state;
    const int first = is_ahead ? 0 : message->first_row;
    if (message->dx) {
      for (int row = 0; row < message->rows; row++) pack(message, row, sheet, first + row);
    } else {
      memcpy(message->sent, sheet_row(sheet, first),
             message->rows * sheet_row_size(sheet) * sizeof(double));
    }
  }
  MPI_Startall(2 * halo->count[phase], halo->requests[phase]);
  timer_stop(&halo->timer);
}

void halo_wait(Halo *halo, Phase phase) {
  if (!halo->count[phase]) return;
  timer_start(&halo->timer);
  complete(halo, phase);
  const Sheet *state = halo->state;
  /* Whole rows first: they would overwrite the corners. */
  for (int corners = 0; corners < 2; corners++) {
    for (int n = 0; n < halo->count[phase]; n++) {
      const Message *message = &halo->messages[phase][n];
      if (!message->dy || (message->dx != 0) != corners) continue;
      const int first = message->dy < 0 ? -message->rows : state->layout.ny;
      if (corners) {
        for (int row = 0; row < message->rows; row++) unpack(message, row, state, first + row);
      } else {
        memcpy(sheet_row(state, first), message->received,
               message->rows * sheet_row_size(state) * sizeof(double));
      }
    }
  }
  timer_stop(&halo->timer);
}

void halo_resend(Halo *halo) {
  complete(halo, EARLY);
  complete(halo, LATE);
  for (int y = 0; y < halo->state->layout.ny; y++) halo_pack_row(halo, y);
  halo_post(halo, EARLY, NULL);
  halo_post(halo, LATE, NULL);
}
