import type { StepProps } from "../controls";
import { FitStep } from "./FitStep";
import { FormStep } from "./FormStep";
import { LiveStep, PracticeStep } from "./LiveStep";
import { PersonaliseStep, ReviewStep, VoidCheck } from "./ModelSteps";
import { RecordStep, RestStep } from "./RecordStep";
import { SignalStep } from "./SignalStep";

export function StepPanel(props: StepProps) {
  const { step, learning, phase, allowed } = props.view;
  const usesModel = step?.kind === "review" || step?.kind === "practice" || step?.kind === "live";
  if (usesModel && learning.void && phase !== "running" && allowed.includes("recalibrate")) return <VoidCheck />;
  switch (step?.kind) {
    case "intake":
    case "doffing":
      return <FormStep form={step.kind} view={props.view} />;
    case "signal_check":
      return <SignalStep {...props} />;
    case "fit":
      return <FitStep {...props} />;
    case "record":
      return <RecordStep step={step} {...props} />;
    case "rest":
      return <RestStep {...props} />;
    case "personalise":
      return <PersonaliseStep {...props} />;
    case "review":
      return <ReviewStep {...props} />;
    case "practice":
      return <PracticeStep {...props} />;
    case "live":
      return <LiveStep step={step} {...props} />;
    case undefined:
      return null;
  }
}
