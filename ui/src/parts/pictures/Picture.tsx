// What every drawing is made of. A limb is a list of thick strokes, drawn twice so that they share one outline.

import type { ReactNode } from "react";

export type Stroke = readonly [path: string, width: number];

export function Limb({ strokes, className }: { strokes: readonly Stroke[]; className?: string }) {
  const layer = (name: string, extra: number) =>
    strokes.map(([path, width]) => <path key={path} className={name} d={path} strokeWidth={width + extra} />);
  return (
    <g className={className}>
      {layer("outline", 7)}
      {layer("skin", 0)}
    </g>
  );
}

export function Picture({
  label,
  className = "",
  children,
}: {
  label: string;
  className?: string;
  children: ReactNode;
}) {
  return (
    <svg className={`picture ${className}`} viewBox="0 0 240 240" role="img" aria-label={label}>
      {children}
    </svg>
  );
}
