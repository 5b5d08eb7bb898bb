import { memo, useRef, useState } from "react";
import { commands, type Field, type Form, type View } from "../../bindings";
import { failureOf } from "../../calls/failure";
import { AnswerField, FormGroups } from "../../parts/Answers";
import { FormPicture } from "../../parts/pictures/pictures";
import { Guide } from "./Guide";

const GUIDES = {
  intake: {
    title: "Consent and screening",
    instructions: [
      "Explain the session and ask for consent. Then screen the arm and look at the skin.",
      "Each answer is saved as you give it. Forms, at the top, opens this again later.",
    ],
  },
  doffing: {
    title: "Take everything off",
    instructions: [
      "Take off the orthosis, then the armband, and look at the skin under both.",
      "Each answer is saved as you give it.",
    ],
  },
};

const CLOSING_FORM_EARLY = {
  title: "Skin, comfort and adverse events",
  instructions: ["Note what happens as it happens. Each answer is saved as you give it."],
};

export function FormStep({ form, view }: { form: Form; view: View }) {
  const guide = form === "doffing" && view.step?.kind !== "doffing" ? CLOSING_FORM_EARLY : GUIDES[form];
  return (
    <Guide {...guide} picture={<FormPicture />}>
      <FormGroups form={form}>
        {(field) => (
          <Question
            key={field.key}
            field={field}
            saved={view.form[field.key] ?? ""}
            earlier={view.earlier_answers[field.key]}
            isNeeded={field.is_required && view.motor.is_worn}
          />
        )}
      </FormGroups>
    </Guide>
  );
}

interface Props {
  field: Field;
  saved: string;
  /** What an earlier visit said, which binds until it is answered anew. */
  earlier: string | undefined;
  /** Whether the motor stays off without an answer. */
  isNeeded: boolean;
}

const Question = memo(function Question({ field, saved, earlier, isNeeded }: Props) {
  const [typed, setTyped] = useState(saved);
  const [problem, setProblem] = useState<string>();
  // One at a time, or an earlier keystroke could be stored last.
  const saving = useRef(Promise.resolve());
  const save = (value: string) => {
    setTyped(value);
    saving.current = saving.current
      .then(() => commands.act({ type: "set_field", key: field.key, value }))
      .then(
        () => setProblem(undefined),
        (thrown: unknown) => setProblem(failureOf(thrown).message),
      );
  };
  const hint = earlier ? (
    <strong className="earlier">earlier: {earlier}</strong>
  ) : (
    isNeeded && <span className="badge">needed</span>
  );
  return <AnswerField field={field} value={typed} hint={typed === "" && hint} problem={problem} onChange={save} />;
});
