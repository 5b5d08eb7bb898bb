import type { ReactNode } from "react";

interface Props {
  title: string;
  picture?: ReactNode;
  /** What to do now, in order. */
  instructions: string[];
  children?: ReactNode;
}

/** The layout that most steps share: a picture, what to do, and the step's own parts below. */
export function Guide({ title, picture, instructions, children }: Props) {
  return (
    <section className="card step" tabIndex={0} aria-label={title}>
      <div className="guide">
        {picture}
        <div>
          <h1>{title}</h1>
          <ul>
            {instructions.map((instruction) => (
              <li key={instruction}>{instruction}</li>
            ))}
          </ul>
        </div>
      </div>
      {children}
    </section>
  );
}
