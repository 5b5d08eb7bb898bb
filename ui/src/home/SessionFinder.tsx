import type { SessionSummary } from "../bindings";
import { SelectField, TextField } from "../parts/fields";
import { STATUS_NAMES, conditionName } from "../words";

export const NO_FILTER = { participant: "", from: "", until: "", condition: "", status: "" };
export type Filter = typeof NO_FILTER;

const DATE = /^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?$/;
const CONDITIONS = (["on_table", "off_table", "moving"] as const).flatMap((arm) =>
  (["off", "on"] as const).map((motor) => [`arm_${arm}_motor_${motor}`, conditionName({ arm, motor })] as const),
);

/** The day on this computer's clock, as the list shows it. */
function localDay(iso: string): string {
  const date = new Date(iso);
  return [date.getFullYear(), date.getMonth() + 1, date.getDate()]
    .map((part) => String(part).padStart(2, "0"))
    .join("-");
}

export function isFound(session: SessionSummary, { participant, from, until, condition, status }: Filter): boolean {
  const day = localDay(session.started_at);
  return (
    session.participant.toLowerCase().includes(participant.trim().toLowerCase()) &&
    (!DATE.test(from) || day >= from) &&
    (!DATE.test(until) || day.slice(0, until.length) <= until) &&
    (condition === "" || session.recordings.some((one) => one.discarded === null && one.condition === condition)) &&
    (status === "" || session.status === status)
  );
}

export function SessionFinder({ filter, onChange }: { filter: Filter; onChange: (filter: Filter) => void }) {
  const field = (key: keyof Filter) => ({
    value: filter[key],
    onChange: (value: string) => onChange({ ...filter, [key]: value }),
  });
  const isBad = (date: string) => date !== "" && !DATE.test(date);
  return (
    <div className="finder" role="search">
      <TextField label="Find code" {...field("participant")} />
      <TextField label="Since" placeholder="YYYY-MM-DD" aria-invalid={isBad(filter.from)} {...field("from")} />
      <TextField label="Until" placeholder="YYYY-MM-DD" aria-invalid={isBad(filter.until)} {...field("until")} />
      <SelectField label="Condition" options={[["", "Any"], ...CONDITIONS]} {...field("condition")} />
      <SelectField label="Status" options={[["", "Any"], ...Object.entries(STATUS_NAMES)]} {...field("status")} />
      {[filter.from, filter.until].some(isBad) && (
        <p className="problem">Write a date as 2026-03-14, a month as 2026-03, or a year.</p>
      )}
    </div>
  );
}
