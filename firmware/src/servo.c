#include "servo.h"

#include <stdlib.h>

#include "board.h"
#include "config.h"

/* A reading this near either end of the scale is a broken or shorted wire. */
#define RAIL_COUNTS 10
/* A reading that moves further in a tick than four times the motor's speed allows is a wire coming off. */
#define SPAN_COUNTS labs(POSITION_PULLED_COUNTS - POSITION_RELEASED_COUNTS)
#define JUMP_COUNTS (RAIL_COUNTS + 4 * SPAN_COUNTS * MOTOR_TOP_SPEED / FULL_TRAVEL * TICK_MS / 1000)
/* A failed sensor is believed again once it has read plausibly for this long. */
#define RECOVERY_TICKS (200 / TICK_MS)
/* Errors up to this are the sensor's noise. */
#define DEADBAND 3
/* A motor that stops closer than this has met friction, not an obstacle. */
#define NEAR 15
#define PROGRESS 3
/* More than momentum can carry the motor against its drive. */
#define WRONG_WAY 60
#define STALL_TICKS (500 / TICK_MS)
/* A jammed release is tried again after this long, so that the motor cools and a freed hand is still let go. */
#define RETRY_TICKS (1500 / TICK_MS)
#define START_DRIVE ((int32_t)FULL_DRIVE * MOTOR_START_PERCENT / 100)
/* The setpoint is kept in thousandths, so that slow speeds do not round to nothing. */
#define FINE 1000L

static int16_t position;
static int32_t setpoint;
static bool runs_backwards;
static uint8_t ticks_until_believed;

/* The stretch of driving being watched: its direction, whether the goal is far, and where and when it last gained. */
static struct {
    int8_t direction;
    bool far;
    int16_t from;
    uint16_t ticks;
} effort;

static int32_t clamp(int32_t value, int32_t low, int32_t high) {
    return value < low ? low : value > high ? high : value;
}

void servo_sense(uint16_t counts) {
    static int16_t last_counts = -1;
    bool jumped = last_counts >= 0 && abs((int16_t)counts - last_counts) > JUMP_COUNTS;
    last_counts = counts;
    if (jumped || counts < RAIL_COUNTS || counts > 1023 - RAIL_COUNTS) {
        ticks_until_believed = RECOVERY_TICKS;
    } else if (ticks_until_believed > 0) {
        ticks_until_believed--;
    }
    if (!servo_sensor_has_failed()) {
        int32_t travelled = (int32_t)counts - POSITION_RELEASED_COUNTS;
        int32_t scaled = travelled * FULL_TRAVEL / (POSITION_PULLED_COUNTS - POSITION_RELEASED_COUNTS);
        position = clamp(scaled, -FULL_TRAVEL, 2 * FULL_TRAVEL);
    }
}

uint16_t servo_position(void) { return clamp(position, 0, FULL_TRAVEL); }

static void watch_effort(int8_t direction, bool far) {
    int16_t gained = (position - effort.from) * direction;
    if (direction == 0 || direction != effort.direction || far != effort.far || gained >= PROGRESS) {
        effort.direction = direction;
        effort.far = far;
        effort.from = position;
        effort.ticks = 0;
    } else if (gained < -WRONG_WAY) {
        /* A strong hand can drag the motor towards release. Only wrong wiring drags it the other way. */
        runs_backwards |= direction < 0;
        effort.ticks = STALL_TICKS;
    } else if (effort.ticks < RETRY_TICKS) {
        effort.ticks++;
    }
}

static int16_t drive_for(int16_t error) {
    int16_t distance = abs(error);
    int8_t direction = distance <= DEADBAND ? 0 : error > 0 ? 1 : -1;
    /* With a margin, so that noise at the boundary cannot keep restarting the watch. */
    watch_effort(direction, distance >= (effort.far ? NEAR - 2 * DEADBAND : NEAR));
    if (effort.ticks >= STALL_TICKS || runs_backwards) {
        return 0;
    }
    int32_t drive = START_DRIVE + (FULL_DRIVE - START_DRIVE) * distance / FULL_DRIVE_ERROR;
    return direction * clamp(drive, 0, FULL_DRIVE);
}

int16_t servo_follow(uint16_t target, uint16_t speed) {
    int32_t reach = (int32_t)speed * TICK_MS;
    setpoint = clamp(target * FINE, setpoint - reach, setpoint + reach);
    /* A setpoint that ran on while the motor was held would be caught up with at full speed. */
    setpoint = clamp(setpoint, (position - FULL_DRIVE_ERROR) * FINE, (position + FULL_DRIVE_ERROR) * FINE);
    return drive_for(setpoint / FINE - position);
}

int16_t servo_release(void) {
    setpoint = position * FINE;
    if (servo_sensor_has_failed()) {
        /* By dead reckoning, and no further: a winch that overshoots winds the tendon in again. */
        position = clamp(position - (int32_t)MOTOR_TOP_SPEED * TICK_MS / 1000, 0, FULL_TRAVEL);
        return position > 0 && !runs_backwards ? -FULL_DRIVE : 0;
    }
    if (effort.far && effort.ticks >= RETRY_TICKS) {
        effort.ticks = 0;
    }
    /* Never a pull, even from beyond the released end. */
    return drive_for(position > 0 ? -position : 0);
}

bool servo_is_stalled(void) { return effort.far && effort.ticks >= STALL_TICKS; }

bool servo_sensor_has_failed(void) { return ticks_until_believed > 0; }

bool servo_is_broken(void) { return servo_sensor_has_failed() || runs_backwards; }
