/* What differs from one orthosis to the next. docs/firmware.md says how to measure each value. */
#pragma once

/* Sent in answer to HELLO. At most 24 characters, and no '$'. */
#define CONTROLLER_NAME "reference-atmega328p"

/* The position sensor's reading, of 1023, with the tendon slack and fully pulled. Either may be the larger. */
#define POSITION_RELEASED_COUNTS 40
#define POSITION_PULLED_COUNTS 980

/* The force amplifier's reading with no load, at least 40, and the force that 100 counts more stand for, in 0.1 N. */
#define FORCE_ZERO_COUNTS 100
#define FORCE_DN_PER_100_COUNTS 100

/* Positions per second at full drive with no load. */
#define MOTOR_TOP_SPEED 1200
/* The drive, in percent, that just gets the motor turning. */
#define MOTOR_START_PERCENT 15
/* The position error at which the motor gets full drive. Raise it if the motor hunts. */
#define FULL_DRIVE_ERROR 40
