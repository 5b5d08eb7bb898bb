import { useState } from "react";
import { commands, type Form, type FormCorrectionRequest, type Review } from "../bindings";
import { useCall } from "../calls/useCall";
import { AnswerField, FORMS, FormGroups } from "../parts/Answers";
import { Choice } from "../parts/Choice";
import { TextField } from "../parts/fields";
import { FormDialog } from "../parts/FormDialog";

interface Props {
  review: Review;
  onCorrected: (review: Review) => void;
  onClose: () => void;
}

/** Completes or corrects the forms of a session that has ended. */
export function FormsDialog({ review, onCorrected, onClose }: Props) {
  const [form, setForm] = useState<Form>("doffing");
  const [answers, setAnswers] = useState(review.forms);
  const [author, setAuthor] = useState("");
  const [reason, setReason] = useState("");
  const call = useCall((request: FormCorrectionRequest) =>
    commands.correctForms(review.session.id, request).then((corrected) => {
      onCorrected(corrected);
      onClose();
    }),
  );
  return (
    <div className="wide correcting">
      <FormDialog
        title="Complete or correct the forms"
        action={["Save the answers", "Saving…"]}
        call={call}
        isReady={author.trim() !== "" && reason.trim() !== ""}
        onSubmit={() => call.run({ answers, author, reason })}
        onClose={onClose}
      >
        <div className="abreast">
          <Choice label="Form" value={form} options={FORMS} onChange={setForm} />
          <TextField label="Reason, kept with the old answers" value={reason} maxLength={1000} onChange={setReason} />
          <TextField label="Your initials" value={author} maxLength={64} onChange={setAuthor} />
        </div>
        <FormGroups form={form}>
          {(field) => (
            <AnswerField
              key={field.key}
              field={field}
              value={answers[field.key] ?? ""}
              onChange={(value) => setAnswers({ ...answers, [field.key]: value })}
            />
          )}
        </FormGroups>
      </FormDialog>
    </div>
  );
}
