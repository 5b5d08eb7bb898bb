// The geometry that the ring of pods and the spider plot share.

/** The place of a pod at this radius: the first at the top, then clockwise. */
export function around(pod: number, radius: number): [number, number] {
  const angle = (pod * Math.PI) / 4;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}

/** An envelope level as a share of `full`, on a root scale so that weak activity shows. */
export function reach(level: number, full = 800): number {
  return Math.sqrt(Math.min(1, Math.max(0, level) / full));
}
