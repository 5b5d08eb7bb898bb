import { useEffect, useState } from "react";
import { commands, type Comparison, type Quality, type Review, type Verification } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { useCall } from "../calls/useCall";
import { SelectField } from "../parts/fields";
import { JobProgress } from "../parts/JobProgress";
import { Notice } from "../parts/Notice";
import { counted } from "../words";
import { Confusion } from "./Confusion";
import { MEASURES, moment, scopeName } from "./wording";

/** Other classifiers and syntheses, beside the decisions that were made at the time. */
export function ComparePanel({ review, isShown }: { review: Review; isShown: boolean }) {
  const { id } = review.session;
  const { classifiers = [], syntheses = [] } = useAnswer(commands.methods).value ?? {};
  const [recipe, setRecipe] = useState({ classifier: "transformer", synthesis: "default", seed: 0 });
  const [tried, setTried] = useState<Comparison[]>([]);
  const [verified, setVerified] = useState<Verification>();
  const [chosenScope, setScope] = useState("");
  const job = useCall((work: () => Promise<void>) => work());
  useEffect(() => () => void commands.cancelJob(), []);

  const scopes = [
    ...new Set([review, ...tried].flatMap(({ results }) => results.map((row) => scopeName(row.scope, review)))),
  ];
  const scope = scopes.includes(chosenScope) ? chosenScope : (scopes[0] ?? "");
  const within = ({ results }: Review | Comparison) =>
    results.find((row) => scopeName(row.scope, review) === scope)?.quality;
  const isTried = tried.some(
    (one) => one.recipe.classifier === recipe.classifier && one.recipe.synthesis === recipe.synthesis,
  );
  const compare = () => commands.compare(id, recipe).then((made) => setTried((before) => [...before, made]));
  const named = (names: string[]) => names.map((name) => [name, name] as const);

  return (
    <section className="card panel" hidden={!isShown}>
      <div className="row bottom">
        <SelectField
          label="Classifier"
          value={recipe.classifier}
          options={named(classifiers)}
          onChange={(classifier) => setRecipe({ ...recipe, classifier })}
        />
        <SelectField
          label="Synthesis"
          value={recipe.synthesis}
          options={named(syntheses)}
          onChange={(synthesis) => setRecipe({ ...recipe, synthesis })}
        />
        <button className="primary" disabled={job.busy || isTried} onClick={() => job.run(compare)}>
          Train and measure
        </button>
        {review.models.length > 0 && (
          <button disabled={job.busy} onClick={() => job.run(() => commands.verify(id).then(setVerified))}>
            Run the stored model again
          </button>
        )}
        <span className="spacer" />
        {scopes.length > 1 && <SelectField label="Cues of" value={scope} options={named(scopes)} onChange={setScope} />}
      </div>
      {job.busy ? (
        <JobProgress label="The model's work" />
      ) : job.problem ? (
        <Notice tone="danger">{job.problem}</Notice>
      ) : (
        verified && <Verdict {...verified} />
      )}
      <div className="models" tabIndex={0} role="group" aria-label="Models, side by side">
        {review.results.length > 0 && (
          <Model name="Stored decisions" detail="As made during the session" quality={within(review)} />
        )}
        {tried.map((one) => (
          <Model
            key={one.recipe.classifier + one.recipe.synthesis}
            name={`${one.recipe.classifier}, synthesis ${one.recipe.synthesis}`}
            detail={
              one.synthetic_s > 0 ? `With ${Math.round(one.synthetic_s)} s of synthetic EMG` : "Without synthetic EMG"
            }
            quality={within(one)}
          />
        ))}
        {tried.length === 0 && (
          <p className="muted">
            Choose a classifier and a synthesis. The model learns from this session's first round of cues and is
            measured on the rest. Each one that you try is added here, and nothing is stored.
          </p>
        )}
      </div>
    </section>
  );
}

function Model({ name, detail, quality }: { name: string; detail: string; quality: Quality | undefined }) {
  return (
    <article>
      <h2>{name}</h2>
      <small>{detail}</small>
      {quality ? (
        <>
          <dl className="facts">
            {MEASURES.map(([measure, value]) => (
              <div key={measure}>
                <dt>{measure}</dt>
                <dd>{value(quality)}</dd>
              </div>
            ))}
          </dl>
          <Confusion confusion={quality.confusion} />
        </>
      ) : (
        <p>It made no decisions during these cues. Choose others.</p>
      )}
    </article>
  );
}

function Verdict({ decisions, identical, first_difference_s }: Verification) {
  return first_difference_s === null ? (
    <Notice tone="good">All {counted(decisions, "decision")} came out exactly as stored.</Notice>
  ) : (
    <Notice tone="warning">
      {counted(decisions - identical, "decision")} of {decisions.toLocaleString("en-GB")} came out differently, the
      first at {moment(first_difference_s)}. Try the release and the kind of processor that ran the session; if they
      still differ, the store was edited.
    </Notice>
  );
}
