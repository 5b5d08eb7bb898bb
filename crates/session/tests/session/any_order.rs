//! Throws events at the supervisor in any order, and judges only what it sends.

use std::collections::VecDeque;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use regrasp_session::{Cause, ControllerFault, ControllerState, Driver, Hazard, Limits, Reply, Request, Supervisor};

use crate::supervisor::{GOOD_MODEL, PARTICIPANT, obey};
use crate::{ms, seeded};

const HAZARDS: &[Hazard] =
    &[Hazard::OffArm, Hazard::Railing, Hazard::NonFiniteOutput, Hazard::WindowSilent, Hazard::StoreFailing];

#[derive(Debug, Clone)]
enum Event {
    /// Time passes, with fresh EMG and prompt replies.
    Healthy(u64),
    /// Time passes, and nothing comes.
    Stall(u64),
    Samples {
        age_ms: u64,
    },
    Arm(Driver, Limits),
    Stop,
    Hazard(Hazard, bool),
    Target {
        position: u16,
        age_ms: u64,
        cause: Cause,
    },
    Reply,
    LostReply,
    Fault,
}

fn event() -> impl Strategy<Value = Event> {
    let limits = (50..=1000_u16, 100..=1000_u16).prop_map(|(max_position, max_speed_per_s)| Limits {
        max_position,
        max_speed_per_s,
        ..Limits::INITIAL
    });
    let driver = prop::sample::select(&[Driver::Operator, Driver::Cue, GOOD_MODEL][..]);
    let cause = prop::sample::select(&[Cause::Operator, Cause::Cue, Cause::Model][..]);
    let position = prop_oneof![Just(0), 0..1200_u16, any::<u16>()];
    prop_oneof![
        30 => (1..40_u64).prop_map(Event::Healthy),
        6 => (0..400_u64).prop_map(Event::Stall),
        6 => (0..600_u64).prop_map(|age_ms| Event::Samples { age_ms }),
        12 => (driver, limits).prop_map(|(driver, limits)| Event::Arm(driver, limits)),
        2 => Just(Event::Stop),
        4 => (prop::sample::select(HAZARDS), prop::bool::weighted(0.15)).prop_map(|(hazard, on)| Event::Hazard(hazard, on)),
        30 => (position, 0..400_u64, cause).prop_map(|(position, age_ms, cause)| Event::Target { position, age_ms, cause }),
        6 => Just(Event::Reply),
        2 => Just(Event::LostReply),
        1 => Just(Event::Fault),
    ]
}

/// A person's arming, for as long as nothing has ended it.
struct Permission {
    limits: Limits,
    position: u16,
    moved_at: Option<Duration>,
    /// The farthest that anything fresh has asked for.
    asked: u16,
}

struct World {
    supervisor: Supervisor,
    now: Duration,
    controller: ControllerState,
    replies: VecDeque<Reply>,
    newest_sample: Duration,
    hazards: Vec<Hazard>,
    permission: Option<Permission>,
    pulls: usize,
}

impl World {
    fn new() -> Self {
        Self {
            supervisor: Supervisor::new(PARTICIPANT),
            now: ms(1000),
            controller: ControllerState::default(),
            replies: VecDeque::new(),
            newest_sample: Duration::ZERO,
            hazards: Vec::new(),
            permission: None,
            pulls: 0,
        }
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Healthy(ticks) => {
                for _ in 0..ticks {
                    self.apply(Event::Stall(10));
                    self.apply(Event::Samples { age_ms: 5 });
                    self.apply(Event::Reply);
                }
            }
            Event::Stall(milliseconds) => self.now += ms(milliseconds),
            Event::Samples { age_ms } => {
                self.supervisor.handle_samples(self.now, self.now - ms(age_ms));
                self.newest_sample = self.newest_sample.max(self.now - ms(age_ms));
            }
            Event::Arm(driver, limits) => {
                if self.supervisor.handle_arm(self.now, driver, limits).is_ok() {
                    assert_eq!(self.hazards, [], "armed in spite of a hazard");
                    self.permission = Some(Permission { limits, position: 0, moved_at: None, asked: 0 });
                }
            }
            Event::Stop => {
                self.supervisor.handle_stop(self.now, Cause::Operator);
                self.permission = None;
            }
            Event::Hazard(hazard, present) => {
                self.supervisor.handle_hazard(self.now, hazard, present);
                self.hazards.retain(|&other| other != hazard);
                self.hazards.extend(present.then_some(hazard));
                self.permission.take_if(|_| present);
            }
            Event::Target { position, age_ms, cause } => {
                self.supervisor.handle_target(self.now, self.now - ms(age_ms), position, cause);
                if let Some(permission) = self.permission.as_mut().filter(|_| age_ms < 250) {
                    permission.asked = permission.asked.max(position);
                }
            }
            Event::Reply => {
                if let Some(reply) = self.replies.pop_front() {
                    self.supervisor.handle_reply(self.now, reply);
                    let is_news = matches!(reply.request, Request::Move(_)) && reply.state.fault.is_some();
                    self.permission.take_if(|permission| is_news && permission.moved_at.is_some());
                }
            }
            Event::LostReply => drop(self.replies.pop_front()),
            Event::Fault => (self.controller.armed, self.controller.fault) = (false, Some(ControllerFault::Force)),
        }
        let is_stale = self.now - self.newest_sample >= ms(250);
        self.permission.take_if(|permission| is_stale && permission.moved_at.is_some());
        if let Some(request) = self.supervisor.poll_request(self.now) {
            self.judge(request, is_stale);
            obey(&mut self.controller, request);
            self.replies.push_back(Reply { request, state: self.controller });
        }
    }

    fn judge(&mut self, request: Request, is_stale: bool) {
        if matches!(request, Request::Stop | Request::Poll) {
            self.permission.take_if(|permission| permission.moved_at.is_some());
            return;
        }
        assert!(!is_stale, "{request:?} on stale samples");
        let permission = self.permission.as_mut().unwrap_or_else(|| panic!("{request:?} that no person allowed"));
        match request {
            Request::Limits(limits) => assert_eq!(limits, permission.limits),
            Request::Move(position) => {
                assert!(position <= permission.limits.max_position, "past the travel limit");
                assert!(position <= permission.asked, "farther than anything fresh asked");
                let elapsed = permission.moved_at.replace(self.now).map_or(ms(60), |at| self.now - at);
                let reach = f64::from(permission.limits.max_speed_per_s) * elapsed.as_secs_f64();
                assert!(f64::from(position.abs_diff(permission.position)) <= reach + 1e-6, "past the speed limit");
                self.pulls += usize::from(position > permission.position);
                permission.position = position;
            }
            _ => {}
        }
    }
}

#[test]
fn in_any_order_it_never_moves_unarmed_past_a_limit_or_on_stale_samples_and_never_arms_itself() {
    let pulls = std::cell::Cell::new(0);
    let outcome = TestRunner::new(seeded(2000)).run(&prop::collection::vec(event(), 0..200), |events| {
        let mut world = World::new();
        events.into_iter().for_each(|event| world.apply(event));
        pulls.set(pulls.get() + world.pulls);
        Ok(())
    });
    outcome.unwrap();
    assert!(pulls.get() > 10_000, "a motor that hardly moved, {} times, shows nothing", pulls.get());
}
