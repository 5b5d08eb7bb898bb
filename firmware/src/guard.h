/* Whether the motor is armed, where it may go, and the faults that release it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The readings that stand for a failed sensor, for which protocol 1 has no fault of its own. */
#define FAILED_POSITION INT16_MIN
#define FAILED_FORCE INT16_MAX

enum fault { FAULT_NONE, FAULT_WATCHDOG, FAULT_FORCE, FAULT_STALL, FAULT_BUTTON };

struct state {
    bool armed;
    int16_t position;
    /* In 0.1 N, or -1 with no sensor. */
    int16_t force_dn;
    bool button;
    enum fault fault;
};

/* Reads the sensors, checks for faults and drives the motor. */
void guard_tick(void);
const struct state *guard_state(void);

void guard_set_limits(uint16_t position, uint16_t speed, uint16_t force_dn);
void guard_arm(void);
void guard_move(uint16_t position);
void guard_stop(void);
