// Generated from the Rust commands and types by `./dev bindings`.

import { invoke } from "@tauri-apps/api/core";

export const commands = {
  home: () => invoke<Home>("home"),
  findBands: () => invoke<BandSearch>("find_bands"),
  vibrate: (band: string) => invoke<null>("vibrate", { band }),
  doctor: () => invoke<Array<Finding>>("doctor"),
  logFolder: () => invoke<string | null>("log_folder"),
  saveLog: (path: string) => invoke<null>("save_log", { path }),
  pickFile: (title: string) => invoke<string | null>("pick_file", { title }),
  pickFolder: (title: string) => invoke<string | null>("pick_folder", { title }),
  pickNewPath: (title: string, path: string) => invoke<string | null>("pick_new_path", { title, path }),
  documentsFolder: () => invoke<string>("documents_folder"),
  jobProgress: () => invoke<JobStatus>("job_progress"),
  cancelJob: () => invoke<null>("cancel_job"),
  start: (choices: Choices) => invoke<null>("start", { choices }),
  resume: (id: number, instead: Choices | null) => invoke<null>("resume", { id, instead }),
  cancelStart: () => invoke<null>("cancel_start"),
  update: (cursor: number, isPageHidden: boolean) => invoke<WindowUpdate | null>("update", { cursor, isPageHidden }),
  act: (action: Action) => invoke<null>("act", { action }),
  pressFootSwitch: () => invoke<null>("press_foot_switch"),
  unsaved: () => invoke<string | null>("unsaved"),
  giveUpSaving: () => invoke<null>("give_up_saving"),
  preview: () => invoke<Preview | null>("preview"),
  notes: () => invoke<Array<string>>("notes"),
  formFields: () => invoke<Array<Field>>("form_fields"),
  end: () => invoke<null>("end"),
  isHandHeld: () => invoke<boolean>("is_hand_held"),
  finished: () => invoke<SessionSummary>("finished"),
  placePatient: (placement: Placement | null) => invoke<null>("place_patient", { placement }),
  answerClose: (shouldClose: boolean) => invoke<null>("answer_close", { shouldClose }),
  openReview: (id: number) => invoke<Review>("open_review", { id }),
  trace: (id: number, span: [number, number], step: number) => invoke<Trace>("trace", { id, span, step }),
  amend: (id: number, request: AmendmentRequest) => invoke<Review>("amend", { id, request }),
  correctForms: (id: number, request: FormCorrectionRequest) => invoke<Review>("correct_forms", { id, request }),
  visits: (code: string) => invoke<Visits>("visits", { code }),
  methods: () => invoke<Methods>("methods"),
  compare: (id: number, recipe: NamedRecipe) => invoke<Comparison>("compare", { id, recipe }),
  verify: (id: number) => invoke<Verification>("verify", { id }),
  likeness: (id: number, seed: number) => invoke<Array<Likeness>>("likeness", { id, seed }),
  previewImport: (path: string, settings: ReadSettings) => invoke<ImportPreview>("preview_import", { path, settings }),
  import: (request: ImportRequest) => invoke<ImportOutcome>("import", { request }),
  export: (request: ExportRequest) => invoke<null>("export", { request }),
  report: (request: ReportRequest) => invoke<null>("report", { request }),
  backups: () => invoke<Array<Backup>>("backups"),
  backUp: (folder: string | null) => invoke<string>("back_up", { folder }),
  restore: (backup: string) => invoke<Restored>("restore", { backup }),
  erase: (code: string) => invoke<Erasure>("erase", { code }),
  studies: () => invoke<Array<StudyChoice>>("studies"),
  runStudy: (request: StudyRequest) => invoke<Document>("run_study", { request }),
  studyReport: (folder: string) => invoke<Document>("study_report", { folder }),
};

export type Action = { "type": "proceed" } | { "type": "arm", reason: string | null, } | { "type": "stop" } | { "type": "pause" } | { "type": "finish" } | { "type": "skip", reason: string, } | { "type": "go_to_doffing" } | { "type": "redo" } | { "type": "rest" } | { "type": "fit" } | { "type": "extra_round" } | { "type": "jog", towards: Hand, } | { "type": "keep_travel" } | { "type": "set_limits", limits: Limits, } | { "type": "move_hand", hand: Hand, } | { "type": "set_sensitivity", level: number, } | { "type": "mark_wrong" } | { "type": "set_field", key: string, value: string, } | { "type": "cancel_learning" } | { "type": "retry_learning" } | { "type": "start_trial", hand: TestedHand, warm_up: boolean, } | { "type": "stop_trial" } | { "type": "score_trial", count: number | null, } | { "type": "reconnect" } | { "type": "recalibrate" } | { "type": "check_again" } | { "type": "band_taken_off" } | { "type": "leave_out_pod", pod: number, } | { "type": "set_longest_hold", seconds: number, } | { "type": "set_movements", movements: Array<ArmMovement>, } | { "type": "silence_alarm" };

export type ActionKind = "proceed" | "arm" | "stop" | "pause" | "finish" | "skip" | "go_to_doffing" | "redo" | "rest" | "fit" | "extra_round" | "jog" | "keep_travel" | "set_limits" | "move_hand" | "set_sensitivity" | "mark_wrong" | "set_field" | "cancel_learning" | "retry_learning" | "start_trial" | "stop_trial" | "score_trial" | "reconnect" | "recalibrate" | "check_again" | "band_taken_off" | "leave_out_pod" | "set_longest_hold" | "set_movements" | "silence_alarm";

export type AmendmentRequest = { change: Change, span_s: [number, number] | null, author: string, text: string, };

export type Arm = "on_table" | "off_table" | "moving";

export type ArmMovement = "reach" | "lift" | "turn_palm" | "bend_wrist" | "carry";

export type ArmedSpan = { start_s: number, end_s: number, cut_off_at: number | null, };

export type Backup = { path: string, made_at_s: number | null, bytes: number | null, };

export type BandSearch = { bands: Array<FoundBand>, problems: Array<string>, };

export type Bars = { name: string, values: Array<number>, intervals: Array<[number, number]>, };

export type Block = { "kind": "heading", text: string, } | { "kind": "text", text: string, } | { "kind": "table", columns: Array<string>, rows: Array<Array<string>>, } | { "kind": "lines", title: string, x_label: string, y_label: string, lines: Array<Line>, } | { "kind": "bars", title: string, y_label: string, groups: Array<string>, series: Array<Bars>, };

export type Change = { "kind": "note" } | { "kind": "exclusion" } | { "kind": "cue", intent: Intent, } | { "kind": "withdrawal", of: number, };

export type ChannelState = "good" | "flat" | "railing";

export type Check = { results: Array<ConditionResult>, is_good: boolean, conditions: Array<ConditionCheck>, };

export type Checks = { last: Check | null, is_void: boolean, voids: Array<[number, string]>, earlier_poor: Array<ConditionResult>, discarded: Array<number>, };

export type Choices = { participant: string, protocol: string, armband: string, side: Side | null, orthosis: string, classifier: string, weights: string, };

export type ColumnRole = "time" | "cue" | "channel" | "unused";

export type Comparison = { recipe: { classifier: string, synthesis: string, seed: number }, synthetic_s: number, results: Array<ResultRow>, };

export type Condition = { arm: Arm, motor: Motor, };

export type ConditionCheck = { condition: Condition, movement_cues: number, clean_cues: number, wrong_moves: number, drops: number, is_good: boolean, is_independent: boolean, poor_attempts: number, };

export type ConditionProgress = { condition: Condition, kept: number, planned: number, };

export type ConditionResult = { condition: Condition, measures: Measures, delay_s: number | null, recording: number | null, chose_model: boolean, };

export type ControllerFault = "watchdog" | "force" | "stall" | "button" | "not_released" | "force_sensor" | "position_sensor";

export type ControllerState = { armed: boolean, position: number, force_dn: number | null, button: boolean, fault: ControllerFault | null, };

export type CueStatus = { intent: Intent, movement: ArmMovement | null, shown_s: number, left_s: number, number: number, count: number, next: Intent | null, next_movement: ArmMovement | null, };

export type CueTexts = { relax: string, open: string, close: string, };

export type DecisionView = { intent: Intent, hand: Hand, probabilities: [number, number, number], turned_pods: number | null, unfamiliar: boolean, };

export type Document = { title: string, warning: string | null, blocks: Array<Block>, };

export type EndedRecording = { number: number, purpose: Purpose, condition: Condition, verdict: string, is_good: boolean, is_kept: boolean, offers_another_round: boolean, };

export type Erasure = { sessions: number | null, held_by: Array<string>, unchecked: Array<string>, };

export type ExportFormat = "csv" | "edf" | "bids" | "bundle";

export type ExportRequest = { session: number, format: ExportFormat, path: string, privacy: Privacy, };

export type Failure = { "kind": "error", message: string, } | { "kind": "refused", message: string, } | { "kind": "needs_reason", message: string, };

export type Fault = { sample: number, kind: FaultKind, cause: string, };

export type FaultKind = "not_released" | "cut_off" | "hazard" | "armband_lost" | "no_sound";

export type Field = { key: string, form: Form, group: string, label: string, kind: FieldKind, is_required: boolean, };

export type FieldKind = { "type": "choice", options: Array<string>, } | { "type": "number", max: number, } | { "type": "text" };

export type Finding = { check: string, health: Health, detail: string, };

export type Form = "intake" | "doffing";

export type FormCorrection = { number: number, made_at: string, author: string, field: string, old_value: string, new_value: string, reason: string, };

export type FormCorrectionRequest = { answers: { [key in string]: string }, author: string, reason: string, };

export type Format = { stream: Stream, rate_hz: number, };

export type FoundBand = { spec: string, name: string, rssi: number | null, };

export type Hand = "closed" | "open";

export type Health = "ok" | "warning" | "failed";

export type Home = { overview: Overview, ports: Array<Port>, prefers_practice: boolean, has_session: boolean, };

export type ImportContents = { participant: string | null, origin: Origin, stream: Stream, rate_hz: number, channels: number, recordings: number, duration_s: number, cues: number, };

export type ImportOutcome = { session: SessionSummary, already_stored: boolean, notes: Array<string>, };

export type ImportPreview = { table: TablePreview | null, contents: ImportContents | null, problem: string | null, setting: ReadSetting | null, notes: Array<string>, };

export type ImportRequest = { path: string, participant: string, settings: ReadSettings, };

export type Intent = "relax" | "open" | "close";

export type JobStatus = { stage: string, fraction: number, };

export type LearningView = { working: [string, number] | null, halted: string | null, news: string | null, synthetic_s: number | null, has_preview: boolean, check: Check | null, void: string | null, };

export type Likeness = { intent: Intent, prompt: Array<[number, number, number, number, number, number, number, number]>, real: Array<[number, number, number, number, number, number, number, number]>, synthetic: Array<[number, number, number, number, number, number, number, number]>, pairs: number, frequencies_hz: Array<number>, real_db: Array<number>, synthetic_db: Array<number>, };

export type Limits = { max_position: number, max_speed_per_s: number, max_force_dn: number, };

export type Line = { name: string, points: Array<[number, number]>, };

export type Measures = { accuracy: number, movement_cues: number, clean_cues: number, wrong_moves: number, drops: number | null, delays_s: Array<number>, duration_s: number, };

export type Methods = { classifiers: Array<string>, syntheses: Array<string>, };

export type Motor = "off" | "on";

export type MotorMode = "disarmed" | "arming" | "armed";

export type MotorUse = { armed: Array<ArmedSpan>, openings: Openings, releases: Releases, furthest_position: number | null, greatest_force_dn: number | null, lacked_force: boolean, left_at: number | null, faults: Array<Fault>, };

export type MotorView = { mode: MotorMode, controller: ControllerState | null, goal: number, limits: Limits, is_fitted: boolean, simulated: boolean, cautions: Array<string>, resting: boolean, fault: string | null, is_worn: boolean, longest_hold_s: number, hold_left_s: number | null, released: string | null, not_released: boolean, is_alarm_silenced: boolean, };

export type MovementTexts = { hold: string, reach: string, lift: string, turn_palm: string, bend_wrist: string, carry: string, };

export type NamedRecipe = Comparison["recipe"];

export type Openings = { by_model_s: Array<number>, by_cue: number, by_operator: number, without_movement: number, };

export type Origin = "real" | "replayed" | "imported" | "simulated" | "synthetic";

export type OutlinedModel = { number: number, first_sample: number, hash: string, synthetic_s: number, };

export type Overview = { participants: Array<Participant>, sessions: Array<SessionSummary>, armband: string | null, orthosis: string | null, };

export type Participant = { id: number, code: string, limits: Limits, side: string | null, };

export type Phase = "ready" | "running" | "paused";

export type Placement = "left" | "centre" | "right";

export type Port = { path: string, description: string, kind: PortKind, usb_id: string | null, };

export type PortKind = "myo_dongle" | "jrk" | "other";

export type Preview = { real: Array<Array<[number, number, number, number, number, number, number, number]>>, synthetic: Array<Array<[number, number, number, number, number, number, number, number]>>, };

export type PreviewColumn = { name: string, role: ColumnRole, };

export type Privacy = { omit_text: boolean, shift_dates: boolean, };

export type Purpose = "support" | "train" | "check" | "practice" | "live" | "rehearsal" | "moving";

export type Quality = { confusion: [[number, number, number], [number, number, number], [number, number, number]], accuracy: number, interval: [number, number] | null, movement_cues: number, clean_cues: number, wrong_moves: number, drops: number, wrong_per_min: number, delay_s: number | null, };

export type ReadSetting = "rate" | "columns" | "cues" | "scale";

export type ReadSettings = { rate: number | null, columns: string | null, cues: string | null, scale: number | null, };

export type RecordingSummary = { number: number, purpose: Purpose | null, condition: string, duration_s: number | null, discarded: string | null, };

export type Releases = { longest_hold: number, flat_pod: number, unfamiliar: number, };

export type Remedy = "answer_form" | "reason_for_flag" | "fit" | "check" | "reason_for_check" | "dead_pod";

export type ReportRequest = { session: number, path: string, };

export type Restored = { sessions: number, former: string, was_damaged: boolean, };

export type ResultRow = { scope: Scope, quality: Quality, };

export type Review = { session: SessionSummary, format: Format, channels: Array<string>, length_s: number, recordings: Array<ReviewedRecording>, results: Array<ResultRow>, checks: Checks, models: Array<OutlinedModel>, commands: Array<ReviewedCommand>, events: Array<ReviewedEvent>, answers: Array<[string, string, string]>, forms: { [key in string]: string }, form_corrections: Array<FormCorrection>, motor_use: MotorUse, scores: Array<Score>, import: [string, string] | null, amendments: Array<ReviewedAmendment>, };

export type ReviewedAmendment = { number: number, made_at: string, author: string, change: Change, span_s: [number, number] | null, text: string, is_withdrawn: boolean, };

export type ReviewedCommand = { time_s: number, command: string, position: number | null, cause: string, };

export type ReviewedCue = { start_s: number, end_s: number, intent: Intent, movement: ArmMovement | null, };

export type ReviewedEvent = { time_s: number, kind: string, detail: string, };

export type ReviewedRecording = { number: number, purpose: Purpose | null, condition: Condition | null, start_s: number, end_s: number, discarded: string | null, cues: Array<ReviewedCue>, };

export type Scope = { "kind": "session" } | { "kind": "condition", condition: Condition, } | { "kind": "recording", number: number, };

export type Score = { task: Task, hand: TestedHand, assisted: boolean, duration_s: number, count: number, };

export type SessionSummary = { id: number, participant: string, started_at: string, protocol: string, status: Status, end_cause: string | null, source: Source, simulated: boolean, resumable: boolean, duration_s: number, samples: number, recordings: Array<RecordingSummary>, };

export type Side = "left" | "right";

export type SignalView = { format: Format, channels: [ChannelState, ChannelState, ChannelState, ChannelState, ChannelState, ChannelState, ChannelState, ChannelState], left_out: [boolean, boolean, boolean, boolean, boolean, boolean, boolean, boolean], levels: [number, number, number, number, number, number, number, number], lost_share: number, battery: number | null, problem: string | null, warning: string | null, };

export type Size = "tiny" | "default" | "paper";

export type Source = "armband" | "replay" | "simulated" | "import";

export type StageView = { titles: Array<string>, current: number, used_s: number, planned_s: number, };

export type Status = "running" | "complete" | "interrupted" | "failed";

export type Step = { "kind": "intake" } | { "kind": "signal_check" } | { "kind": "fit" } | { "kind": "record", purpose: Purpose, rounds: number, arm: Arm, motor: Motor, } | { "kind": "rest", seconds: number, } | { "kind": "personalise" } | { "kind": "review" } | { "kind": "practice", seconds: number, } | { "kind": "live", seconds: number, arm: Arm, task: Task | null, } | { "kind": "doffing" };

export type Stream = "raw" | "envelope";

export type Study = "metaemg" | "bird" | "olsson" | "seqemg";

export type StudyChoice = { study: Study, title: string, about: string, };

export type StudyRequest = { study: Study, size: Size, data: string | null, folder: string, };

export type TablePreview = { columns: Array<PreviewColumn>, rows: Array<Array<string>>, };

export type Task = "pick_and_place" | "box_and_block";

export type TestedHand = "affected" | "unaffected";

export type Trace = { start_s: number, step_s: number, low: Array<Array<number | null>>, high: Array<Array<number | null>>, probabilities: Array<Array<number | null>>, position: Array<number | null>, lost: Array<boolean>, };

export type TrialStatus = { elapsed_s: number, left_s: number | null, awaits_count: boolean, assisted: boolean, };

export type Update = { view: View, samples: Array<[number, number, number, number, number, number, number, number]>, cursor: number, };

export type Verification = { decisions: number, identical: number, first_difference_s: number | null, };

export type View = { participant: string, source: Source, time_s: number, stage: StageView, step: Step | null, step_serial: number, phase: Phase, left_s: number | null, cue: CueStatus | null, words: CueTexts, movement_words: MovementTexts, movements: Array<ArmMovement>, effort: number | null, signal: SignalView, motor: MotorView, held_open: boolean, learning: LearningView, decision: DecisionView | null, sensitivity: number, marked_wrong: number, last_take: EndedRecording | null, conditions: Array<ConditionProgress>, patterns: [[number, number, number, number, number, number, number, number], [number, number, number, number, number, number, number, number], [number, number, number, number, number, number, number, number]] | null, form: { [key in string]: string }, earlier_answers: { [key in string]: string }, flags: Array<string>, trial: TrialStatus | null, scores: Array<Score>, allowed: Array<ActionKind>, cannot_proceed: string | null, cannot_arm: string | null, check_doubt: string | null, remedy: Remedy | null, screening_flag: string | null, sound_problem: string | null, store_problem: string | null, status: Status, end_cause: string | null, };

export type Visit = { session: SessionSummary, quality: Quality | null, fm_ue: number | null, arat: number | null, ashworth_fingers: string | null, pain: number | null, fatigue: number | null, scores: Array<Score>, };

export type Visits = { participant: string, clinic: Array<Visit>, practice: Array<Visit>, };

export type WindowUpdate = { update: Update, placement: Placement | null, asks_to_close: boolean, foot_presses: number, held_back: Array<ActionKind>, };
