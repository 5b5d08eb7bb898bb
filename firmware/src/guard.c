#include "guard.h"

#include "board.h"
#include "config.h"
#include "servo.h"

#define WATCHDOG_TICKS (300 / TICK_MS)
#define MINUTE_TICKS (60000 / TICK_MS)
#define PULLS_PER_MINUTE 30
/* A force at the top of the scale may be any force at all, or a broken wire. */
#define FORCE_RAIL_COUNTS 1013
/* A tendon cannot push, so a reading this far under that of no load is an amplifier with no power or a short. */
#define FORCE_DEAD_COUNTS (FORCE_ZERO_COUNTS / 2)
/* At this position or below it the tendon is slack. */
#define RELEASED 50
/* Twice the time of a full release, and half a second. */
#define RELEASE_TICKS ((2 * 1000L * FULL_TRAVEL / MOTOR_TOP_SPEED + 500) / TICK_MS)

_Static_assert(FORCE_ZERO_COUNTS >= 40, "offset the force amplifier to 0.2 V or more, or a dead one reads as no load");

static struct state state;
/* Until the host sets them, they allow nothing. */
static uint16_t max_position, max_speed, max_force_dn;
static uint16_t target;
static uint16_t ticks_since_move, ticks_releasing;
static bool overloaded, pulling;
/* For each recent start of a pull, the ticks until it is a minute old. */
static uint16_t pull_ticks_left[PULLS_PER_MINUTE];

const struct state *guard_state(void) { return &state; }

static bool is_releasing(void) { return !state.armed && servo_position() > RELEASED; }

/* What is reported even while disarmed. */
static enum fault failure(void) {
    bool not_released = is_releasing() && (ticks_releasing >= RELEASE_TICKS || servo_is_stalled());
    return not_released || servo_is_broken() ? FAULT_STALL : state.force_dn == FAILED_FORCE ? FAULT_FORCE : FAULT_NONE;
}

/* What forbids being armed. */
static enum fault standing_cause(void) { return state.button ? FAULT_BUTTON : overloaded ? FAULT_FORCE : failure(); }

static bool take_pull(void) {
    for (uint8_t slot = 0; slot < PULLS_PER_MINUTE; slot++) {
        if (pull_ticks_left[slot] == 0) {
            pull_ticks_left[slot] = MINUTE_TICKS;
            return true;
        }
    }
    return false;
}

/* Letting go is always allowed. Starting to pull again is rationed. */
static void aim_at(uint16_t position) {
    if (position == target || (position > target && !pulling && !take_pull())) {
        return;
    }
    pulling = position > target;
    target = position;
}

static void sense(void) {
    struct readings readings = board_read();
    servo_sense(readings.position_counts);
    state.position = servo_sensor_has_failed() ? FAILED_POSITION : (int16_t)servo_position();
    state.button = readings.button;
    int32_t force_dn = ((int32_t)readings.force_counts - FORCE_ZERO_COUNTS) * FORCE_DN_PER_100_COUNTS / 100;
    bool off_scale = readings.force_counts > FORCE_RAIL_COUNTS || readings.force_counts < FORCE_DEAD_COUNTS;
    if (off_scale || force_dn > FAILED_FORCE) {
        force_dn = FAILED_FORCE;
    }
    state.force_dn = !readings.has_force_sensor ? -1 : force_dn < 0 ? 0 : force_dn;
}

static void weigh(void) { overloaded = state.force_dn == FAILED_FORCE || state.force_dn > (int32_t)max_force_dn; }

void guard_tick(void) {
    sense();
    weigh();
    for (uint8_t slot = 0; slot < PULLS_PER_MINUTE; slot++) {
        pull_ticks_left[slot] -= pull_ticks_left[slot] > 0;
    }
    ticks_releasing = is_releasing() ? ticks_releasing + (ticks_releasing < RELEASE_TICKS) : 0;
    if (state.armed) {
        state.fault = standing_cause();
        if (state.fault == FAULT_NONE) {
            bool starved = ++ticks_since_move >= WATCHDOG_TICKS;
            state.fault = starved ? FAULT_WATCHDOG : servo_is_stalled() ? FAULT_STALL : FAULT_NONE;
        }
        if (state.fault != FAULT_NONE) {
            guard_stop();
        }
    } else if (failure() != FAULT_NONE) {
        state.fault = failure();
    }
    board_drive(state.armed ? servo_follow(target, max_speed) : servo_release());
    board_show_armed(state.armed);
}

void guard_set_limits(uint16_t position, uint16_t speed, uint16_t force_dn) {
    if (!state.armed) {
        max_position = position < FULL_TRAVEL ? position : FULL_TRAVEL;
        max_speed = speed;
        max_force_dn = force_dn;
        weigh();
    }
}

void guard_arm(void) {
    /* Arming again must not feed the watchdog. */
    if (!state.armed) {
        state.fault = standing_cause();
        state.armed = state.fault == FAULT_NONE;
        ticks_since_move = 0;
    }
}

void guard_move(uint16_t position) {
    if (state.armed) {
        ticks_since_move = 0;
        aim_at(position < max_position ? position : max_position);
    }
}

void guard_stop(void) {
    state.armed = false;
    aim_at(0);
}
