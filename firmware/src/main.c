/* Regrasp's reference firmware: one motor, one tendon, and every reason to let go of it. */

#include "board.h"
#include "guard.h"
#include "protocol.h"

int main(void) {
    board_start();
    guard_tick();
    for (;;) {
        /* Fed here alone, so the chip resets if the checks stop running for any reason. */
        if (board_take_tick()) {
            guard_tick();
            board_feed_watchdog();
        }
        /* One byte at a time, so that a flood of them cannot hold up a tick. */
        char byte;
        if (board_receive(&byte)) {
            protocol_receive(byte);
        }
        board_idle();
    }
}
