import type { CueTexts, DecisionView } from "../bindings";
import { Bar } from "../parts/Bar";
import { CuePicture } from "../parts/pictures/pictures";
import { INTENTS, percent } from "../words";

/** What the model reads from the arm now. */
export function Feedback({ decision, words }: { decision: DecisionView; words: CueTexts }) {
  return (
    <div className="feedback" data-intent={decision.intent}>
      <div className={`reading ${decision.intent}`}>
        <CuePicture intent={decision.intent} />
        <strong>{words[decision.intent]}</strong>
      </div>
      <div className="probabilities">
        {INTENTS.map((intent, index) => {
          const probability = decision.probabilities[index] ?? 0;
          return (
            <div key={intent}>
              <span>{words[intent]}</span>
              <Bar label={words[intent]} className={intent} share={probability} />
              <span className="number">{percent(probability)}</span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
