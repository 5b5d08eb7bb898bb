//! An `org.bluez` with one adapter and bands in range, for the real btleplug to talk to.

mod objects;

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use dbus::arg::{PropMap, Variant, prop_cast};
use dbus::{Message, MessageType, Path};

use self::objects::{characteristic_path, device_path, handle_at, objects, property};
use crate::FakeBand;
use crate::bus::{join, next_message};
use crate::threads::{Repeating, lock};

/// The service, which leaves the bus when this is dropped.
pub struct FakeBluez {
    service: Arc<Mutex<Service>>,
    _thread: Repeating,
}

struct Service {
    bands: Vec<FakeBand>,
    powered: bool,
    discovering: bool,
    /// The devices that were last announced as connected.
    connected: HashSet<String>,
    hung_method: Option<String>,
    hung_calls: usize,
}

impl FakeBluez {
    /// Takes the name `org.bluez` on the bus at `address`, with these bands in range, the first the loudest.
    pub fn start(address: &str, bands: &[FakeBand]) -> Self {
        let connection = join(address, &["org.bluez"]);
        let service = Arc::new(Mutex::new(Service {
            bands: bands.to_vec(),
            powered: true,
            discovering: false,
            connected: HashSet::new(),
            hung_method: None,
            hung_calls: 0,
        }));
        let (shared, started) = (service.clone(), Instant::now());
        let thread = Repeating::spawn(move || {
            let call = next_message(&connection);
            let (mut service, now) = (lock(&shared), started.elapsed());
            let signals = service.signals(now);
            let reply = call.filter(|call| call.msg_type() == MessageType::MethodCall);
            for message in signals.into_iter().chain(reply.and_then(|call| service.answer(now, &call))) {
                let _ = connection.channel().send(message);
            }
        });
        Self { service, _thread: thread }
    }

    /// Leaves every call of this method, such as `WriteValue`, unanswered from now on.
    pub fn hang(&self, method: Option<&str>) {
        let mut service = lock(&self.service);
        (service.hung_method, service.hung_calls) = (method.map(str::to_owned), 0);
    }

    /// How many calls have been left unanswered since [`FakeBluez::hang`].
    pub fn hung_calls(&self) -> usize {
        lock(&self.service).hung_calls
    }

    /// Switches the adapter on or off.
    pub fn set_powered(&self, powered: bool) {
        lock(&self.service).powered = powered;
    }

    /// Whether a scan is running.
    pub fn is_discovering(&self) -> bool {
        lock(&self.service).discovering
    }
}

impl Service {
    fn signals(&mut self, now: Duration) -> Vec<Message> {
        let mut signals = Vec::new();
        for band in &self.bands {
            let notifications = band.band().run(now);
            for (handle, value) in notifications {
                let path = characteristic_path(band, handle);
                signals.push(changed(path, "org.bluez.GattCharacteristic1", [property("Value", value)].into()));
            }
            let connected = band.is_connected();
            let path = device_path(&band.band().address);
            let is_news = if connected { self.connected.insert(path.clone()) } else { self.connected.remove(&path) };
            if is_news {
                let properties = ["Connected", "ServicesResolved"].map(|name| property(name, connected));
                signals.push(changed(path, "org.bluez.Device1", properties.into()));
            }
        }
        signals
    }

    fn answer(&mut self, now: Duration, call: &Message) -> Option<Message> {
        let (method, path) = (call.member()?.to_string(), call.path()?.to_string());
        if self.hung_method.as_ref() == Some(&method) {
            self.hung_calls += 1;
            return None;
        }
        let reply = self.perform(now, call, &method, &path);
        Some(reply.unwrap_or_else(|| call.error(&"org.bluez.Error.Failed".into(), c"Operation failed")))
    }

    fn perform(&mut self, now: Duration, call: &Message, method: &str, path: &str) -> Option<Message> {
        let (mut objects, reply) = (objects(&self.bands, self.powered, self.discovering), call.method_return());
        if method == "GetManagedObjects" {
            let tree = objects.into_iter().map(|(path, interface)| (Path::from(path), HashMap::from([interface])));
            return Some(reply.append1(tree.collect::<HashMap<_, _>>()));
        }
        let (_, mut properties) = objects.remove(path)?;
        let band = self.bands.iter().find(|band| path.starts_with(&device_path(&band.band().address)));
        match method {
            "GetAll" => return Some(reply.append1(properties)),
            "Get" => return Some(reply.append1(properties.remove(call.read2::<&str, &str>().ok()?.1)?)),
            "Introspect" => {
                let names = objects.keys().filter_map(|other| other.strip_prefix(path)?.strip_prefix('/'));
                let nodes = names.filter(|name| !name.contains('/')).map(|name| format!("<node name=\"{name}\"/>"));
                return Some(reply.append1(format!("<node>{}</node>", nodes.collect::<String>())));
            }
            "ReadValue" => return Some(reply.append1(band?.band().read(handle_at(path)?)?)),
            "Set" => self.powered = call.read3::<&str, &str, Variant<bool>>().ok()?.2.0,
            "SetDiscoveryFilter" => {}
            "StartDiscovery" | "StopDiscovery" => self.discovering = method == "StartDiscovery",
            "Connect" => band?.band().connect(now).then_some(())?,
            "Disconnect" => band?.drop_link(),
            "StartNotify" => band?.band().write(handle_at(path)? + 1, &[1, 0], true).then_some(())?,
            "WriteValue" => {
                let (bytes, options) = call.read2::<Vec<u8>, PropMap>().ok()?;
                let acknowledged = prop_cast::<String>(&options, "type").is_some_and(|kind| kind == "request");
                band?.band().write(handle_at(path)?, &bytes, acknowledged).then_some(())?;
            }
            _ => return None,
        }
        Some(reply)
    }
}

fn changed(path: String, interface: &str, properties: PropMap) -> Message {
    let signal = Message::signal(&path.into(), &"org.freedesktop.DBus.Properties".into(), &"PropertiesChanged".into());
    signal.append3(interface, properties, Vec::<String>::new())
}
