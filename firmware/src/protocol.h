/* The controller's side of the serial protocol, version 1. */
#pragma once

/* Takes one byte. When it completes a request that checks, obeys it and sends the reply. */
void protocol_receive(char byte);
