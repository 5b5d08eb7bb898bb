import { OctagonAlert } from "lucide-react";
import type { ReactNode } from "react";
import { FreeHandPicture } from "../parts/pictures/pictures";

/** Fills the screen when the motor has not let go. No button takes the focus, so no stray key can dismiss it. */
export function NotReleased({ children }: { children: ReactNode }) {
  return (
    <section className="not-released" role="alert" aria-label="The motor did not let go">
      <h1>
        <OctagonAlert aria-hidden /> Free the hand now
      </h1>
      <p>The motor did not let go. The fingers may still be pulled open.</p>
      <div className="card">
        <FreeHandPicture />
        <ol>
          <li>Unhook the tendon, or undo the finger straps.</li>
          <li>Switch the orthosis off.</li>
          <li>Look at the fingers and the skin, and ask about pain.</li>
        </ol>
      </div>
      <div className="row">
        <p className="spacer">Have the orthosis checked before anyone wears it again.</p>
        {children}
      </div>
    </section>
  );
}
