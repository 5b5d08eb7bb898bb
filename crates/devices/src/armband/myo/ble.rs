//! The computer's own Bluetooth, through btleplug.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use btleplug::api::{
    BDAddr, Central, CentralEvent, CentralState, Characteristic, ConnectionParameterPreset, Manager as _,
    Peripheral as _, ScanFilter, WriteType,
};
use btleplug::platform::{Adapter, Manager, Peripheral};
use futures::StreamExt;
use tokio::runtime::Runtime;
use tokio::sync::Mutex;
use tokio::task::{AbortHandle, JoinSet};

use super::gatt::{ADVERTISED_SERVICE, Attribute};
use super::radio::{Advert, Call, Radio, Report};
use crate::DeviceError;

const LIST_EVERY: Duration = Duration::from_millis(100);
const CHECK_LIMIT: Duration = Duration::from_secs(3);
const SHUTDOWN: Duration = Duration::from_millis(200);

#[derive(Clone)]
struct Reporter(Sender<(Instant, Report)>);

impl Reporter {
    fn send(&self, report: Report) {
        let _ = self.0.send((Instant::now(), report));
    }
}

/// A runtime that is left behind if a call into the system never returns.
struct Background(Option<Runtime>);

impl Background {
    fn new() -> Result<Self, DeviceError> {
        let mut builder = tokio::runtime::Builder::new_multi_thread();
        let runtime = builder.worker_threads(1).thread_name("bluetooth").enable_all().build();
        Ok(Self(Some(runtime.map_err(DeviceError::resources)?)))
    }

    fn spawn(&self, work: impl Future<Output = ()> + Send + 'static) -> Option<AbortHandle> {
        self.0.as_ref().map(|runtime| runtime.spawn(work).abort_handle())
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        match self.0.take() {
            // Tokio panics if asked to wait from within another runtime.
            Some(runtime) if tokio::runtime::Handle::try_current().is_ok() => runtime.shutdown_background(),
            Some(runtime) => runtime.shutdown_timeout(SHUTDOWN),
            None => {}
        }
    }
}

/// Runs each call as a task, which the next call aborts.
pub(super) struct BleRadio {
    stack: Arc<Mutex<Stack>>,
    call: Option<AbortHandle>,
    reporter: Reporter,
    reports: Receiver<(Instant, Report)>,
    background: Background,
}

impl BleRadio {
    pub(super) fn new() -> Result<Self, DeviceError> {
        let (sender, reports) = mpsc::channel();
        Ok(Self {
            stack: Arc::default(),
            call: None,
            reporter: Reporter(sender),
            reports,
            background: Background::new()?,
        })
    }
}

impl Radio for BleRadio {
    fn begin(&mut self, call: Call) {
        if let Some(earlier) = self.call.take() {
            earlier.abort();
        }
        if call == Call::Reset {
            let (sender, reports) = mpsc::channel();
            (self.reporter, self.reports) = (Reporter(sender), reports);
        }
        let (stack, reporter) = (self.stack.clone(), self.reporter.clone());
        self.call = self.background.spawn(async move {
            let result = stack.lock().await.perform(call, &reporter).await;
            reporter.send(Report::Done(result));
        });
    }

    fn next(&mut self, wait: Duration) -> Option<(Instant, Report)> {
        self.reports.recv_timeout(wait).ok()
    }
}

/// What is held of the system's Bluetooth. Each part is taken out before a call that gives it up, so that a call
/// which hangs is not made again.
#[derive(Default)]
struct Stack {
    adapter: Option<Adapter>,
    scanning: bool,
    band: Option<Peripheral>,
    listeners: JoinSet<()>,
}

impl Stack {
    async fn perform(&mut self, call: Call, reporter: &Reporter) -> Result<Vec<u8>, DeviceError> {
        match call {
            Call::Reset => {
                self.stop_listening().await;
                if let Some(band) = self.band.take() {
                    let _ = band.disconnect().await;
                }
            }
            Call::Scan => self.scan(reporter.clone()).await?,
            Call::Connect(address) => self.connect(&address, reporter.clone()).await.map_err(DeviceError::band_link)?,
            Call::Read(attribute) => {
                let (band, characteristic) = self.find(attribute)?;
                return band.read(&characteristic).await.map_err(DeviceError::band_link);
            }
            Call::Subscribe(attribute) => {
                let (band, characteristic) = self.find(attribute)?;
                band.subscribe(&characteristic).await.map_err(DeviceError::band_link)?;
            }
            Call::Write(command) => {
                let (band, characteristic) = self.find(Attribute::Command)?;
                let written = band.write(&characteristic, command.bytes(), WriteType::WithResponse).await;
                written.map_err(DeviceError::band_link)?;
            }
        }
        Ok(Vec::new())
    }

    async fn stop_listening(&mut self) {
        self.listeners.shutdown().await;
        if let (true, Some(adapter)) = (std::mem::take(&mut self.scanning), &self.adapter) {
            let _ = adapter.stop_scan().await;
        }
    }

    async fn scan(&mut self, reporter: Reporter) -> Result<(), DeviceError> {
        // An adapter that fails here is forgotten, so one that was unplugged or restarted is looked up afresh.
        let adapter = match self.adapter.take() {
            Some(adapter) => adapter,
            None => first_adapter().await?,
        };
        // On Linux a scan switches the adapter on. Elsewhere it would just hear nothing.
        if !cfg!(target_os = "linux") {
            require_power(&adapter).await?;
        }
        adapter.start_scan(ScanFilter { services: vec![ADVERTISED_SERVICE] }).await.map_err(unavailable)?;
        (self.adapter, self.scanning) = (Some(adapter.clone()), true);
        self.listeners.spawn(async move {
            loop {
                for peripheral in adapter.peripherals().await.unwrap_or_default() {
                    if let Some(advert) = advert_of(&peripheral).await {
                        reporter.send(Report::Seen(advert));
                    }
                }
                tokio::time::sleep(LIST_EVERY).await;
            }
        });
        Ok(())
    }

    /// Uses a fresh peripheral and a fresh stream each time: on macOS the old ones go silent after a disconnect.
    async fn connect(&mut self, address: &str, reporter: Reporter) -> btleplug::Result<()> {
        let adapter = self.adapter.clone().ok_or(btleplug::Error::NoAdapterAvailable)?;
        let found = adapter.peripherals().await?.into_iter().find(|band| address_of(band) == address);
        let band = found.ok_or(btleplug::Error::DeviceNotFound)?;
        self.stop_listening().await;
        self.band = Some(band.clone());
        if !band.is_connected().await? {
            band.connect().await?;
        }
        band.discover_services().await?;
        // Only Windows 11 can be asked for the short connection interval that raw EMG needs.
        let _ = band.request_connection_parameters(ConnectionParameterPreset::ThroughputOptimized).await;

        let (mut events, id, watcher) = (adapter.events().await?, band.id(), reporter.clone());
        self.listeners.spawn(async move {
            while let Some(event) = events.next().await {
                if matches!(event, CentralEvent::DeviceDisconnected(gone) if gone == id) {
                    watcher.send(Report::Dropped(DeviceError::band_link("the band disconnected")));
                }
            }
        });
        // This only stamps and forwards, because some platforms keep just 16 notifications.
        let mut notifications = band.notifications().await?;
        self.listeners.spawn(async move {
            while let Some(notification) = notifications.next().await {
                if let Some(attribute) = Attribute::with_uuid(notification.uuid) {
                    reporter.send(Report::Notified(attribute, notification.value));
                }
            }
        });
        Ok(())
    }

    fn find(&self, attribute: Attribute) -> Result<(&Peripheral, Characteristic), DeviceError> {
        let band = self.band.as_ref().ok_or_else(|| DeviceError::band_link("it is not connected"))?;
        let found = band.characteristics().into_iter().find(|characteristic| characteristic.uuid == attribute.uuid());
        Ok((band, found.ok_or_else(|| DeviceError::band_link(format!("the band lacks {}", attribute.uuid())))?))
    }
}

/// macOS hides addresses, and gives each device an identifier of its own instead.
fn address_of(band: &Peripheral) -> String {
    if band.address() == BDAddr::default() { band.id().to_string() } else { band.address().to_string() }
}

/// The system's list ignores the scan's filter, and keeps devices long gone, which have no signal strength.
/// A band that a killed process left connected has none either, and does not advertise, but is there.
async fn advert_of(peripheral: &Peripheral) -> Option<Advert> {
    let properties = peripheral.properties().await.ok()??;
    let is_here = properties.services.contains(&ADVERTISED_SERVICE)
        && (properties.rssi.is_some() || peripheral.is_connected().await.ok()?);
    is_here.then(|| Advert { address: address_of(peripheral), name: properties.local_name, rssi: properties.rssi })
}

async fn first_adapter() -> Result<Adapter, DeviceError> {
    let adapters = Manager::new().await.map_err(unavailable)?.adapters().await.map_err(unavailable)?;
    adapters.into_iter().next().ok_or_else(|| unavailable("this computer has no adapter"))
}

async fn require_power(adapter: &Adapter) -> Result<(), DeviceError> {
    let is_off = adapter.adapter_state().await.map_err(unavailable)? == CentralState::PoweredOff;
    if is_off { Err(unavailable("the adapter is switched off")) } else { Ok(()) }
}

fn unavailable(cause: impl ToString) -> DeviceError {
    DeviceError::BluetoothUnavailable { cause: cause.to_string().trim_end_matches('.').to_owned() }
}

/// Describes the computer's Bluetooth adapter, or says why it cannot be used. Changes nothing; takes 3 s at most.
pub fn check_bluetooth() -> Result<String, DeviceError> {
    async fn describe() -> Result<String, DeviceError> {
        let adapter = first_adapter().await?;
        require_power(&adapter).await?;
        adapter.adapter_info().await.map_err(unavailable)
    }
    let (background, (sender, result)) = (Background::new()?, mpsc::channel());
    background.spawn(async move { drop(sender.send(describe().await)) });
    result.recv_timeout(CHECK_LIMIT).unwrap_or(Err(DeviceError::RadioSilent))
}
