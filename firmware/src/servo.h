/* Moves the motor to a position, and notices when it does not follow. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define FULL_TRAVEL 1000

/* Takes this tick's reading of the position sensor. */
void servo_sense(uint16_t counts);
uint16_t servo_position(void);

/* Each gives this tick's drive. Following keeps to `speed`, in positions per second; releasing does not. */
int16_t servo_follow(uint16_t target, uint16_t speed);
int16_t servo_release(void);

/* The motor was driven for half a second and got nowhere. */
bool servo_is_stalled(void);
/* The sensor has jumped, or reads off its scale. The position is then a guess. */
bool servo_sensor_has_failed(void);
/* The sensor has failed, or the motor has pulled when told to release. */
bool servo_is_broken(void);
