import type { Review } from "../../bindings";
import { INTENTS, INTENT_NAMES, percent, travel } from "../../words";
import { cueName, moment, sentence } from "../wording";
import { columnAt, useTrace } from "./useTrace";

/** About one decision to a column. */
const COLUMN_S = 0.02;

/** What was going on at one moment. */
export function Readout({ review, time }: { review: Review; time: number }) {
  const trace = useTrace(review, [time, time], COLUMN_S).value;
  const column = trace ? columnAt(trace, time) : -1;
  const cue = review.recordings
    .flatMap(({ cues }) => cues)
    .find(({ start_s, end_s }) => start_s <= time && time < end_s);
  const shares = INTENTS.map((_, index) => trace?.probabilities[index]?.[column] ?? -1);
  const likeliest = Math.max(...shares);
  const intent = likeliest < 0 ? undefined : INTENTS[shares.indexOf(likeliest)];
  const position = trace?.position[column] ?? null;
  const command = review.commands.findLast(({ time_s }) => time_s <= time);
  const facts = [
    ["Cue", cue ? cueName(cue) : "None"],
    [
      "Recognised",
      trace?.lost[column] ? "Samples lost" : intent ? `${INTENT_NAMES[intent]}, ${percent(likeliest)}` : "No model",
    ],
    ["Command", command ? `${sentence(command.command)} (${command.cause.replaceAll("_", " ")})` : "None"],
    ["Motor", position === null ? "None" : `${travel(position)} pulled`],
  ];
  return (
    <>
      <h2 className="playtime">At {moment(time)}</h2>
      <dl className="facts">
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}
