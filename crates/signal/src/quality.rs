pub struct ChannelState; pub struct Contact; pub struct ContactMonitor;
