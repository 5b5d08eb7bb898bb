interface Props {
  label: string;
  share: number;
  className?: string;
  /** A share at which to draw a mark, such as a limit. */
  mark?: number;
}

export function Bar({ label, share, className = "", mark }: Props) {
  const clamped = Math.min(1, Math.max(0, share));
  return (
    <div className={`bar ${className}`} role="progressbar" aria-label={label} aria-valuenow={Math.round(clamped * 100)}>
      <div style={{ width: `${clamped * 100}%` }} />
      {mark !== undefined && <i style={{ left: `${mark * 100}%` }} />}
    </div>
  );
}
