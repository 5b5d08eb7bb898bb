/* The chip and its pins. Nothing else touches a register. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define TICK_MS 4
#define FULL_DRIVE 800

struct readings {
    uint16_t position_counts;
    uint16_t force_counts;
    bool has_force_sensor;
    bool button;
};

/* Starts with the motor off and the chip's watchdog running. */
void board_start(void);

/* True once for each tick. */
bool board_take_tick(void);
void board_feed_watchdog(void);
/* Sleeps unless a tick or a byte is waiting. */
void board_idle(void);

struct readings board_read(void);
/* From -FULL_DRIVE, which releases, to FULL_DRIVE, which pulls. */
void board_drive(int16_t drive);
void board_show_armed(bool armed);

bool board_receive(char *byte);
/* Never waits: text that does not fit is dropped whole. */
void board_send(const char *text, uint8_t length);
