// The arm's movements. Each has one arrow, and shows in pale where the movement began. No hand is spread or clenched,
// so that none is taken for the cue to open or to close.

import type { ArmMovement } from "../../bindings";
import { Limb, Picture, type Stroke } from "./Picture";

/** A hand seen from the side, with its wrist at the origin and its fingers to the right. */
const HAND: Stroke[] = [
  ["M4 0 22 -2", 26],
  ["M26 -8q22 0 26 18", 13],
  ["M12 8 34 14", 11],
];

function Person() {
  return (
    <>
      <Limb strokes={[["M42 122V204", 52]]} />
      <Limb strokes={[["M42 62h0.1", 46]]} />
      <path className="face" d="M53 57h0.1M50 73q6 1 10-3" />
    </>
  );
}

/** A whole arm, hanging from the person's shoulder, and turned up from the level by `degrees`. */
function WholeArm({ degrees, className }: { degrees: number; className?: string }) {
  return (
    <g transform={`rotate(${-degrees} 46 120) translate(160 120)`}>
      <Limb className={className} strokes={[["M-114 0H-56", 27], ["M-56 0H0", 21], ...HAND]} />
    </g>
  );
}

/** The same hand from close by, on the end of `forearm`. */
function NearHand({ forearm, className }: { forearm?: string; className?: string }) {
  const hand: Stroke[] = [
    ["M4 0 34 -6", 46],
    ["M42 -18q32 2 42 28", 16],
    ["M14 12 46 28", 17],
  ];
  return (
    <g className={className}>
      <Limb strokes={[["M52 -24q40 -8 62 20", 14]]} />
      <Limb strokes={[["M48 -21q38 -3 52 25", 15]]} />
      <Limb strokes={forearm ? [[forearm, 38], ...hand] : hand} />
    </g>
  );
}

export function MovementPicture({ movement }: { movement: ArmMovement }) {
  switch (movement) {
    case "reach":
      return (
        <Picture label="A person reaching forwards" className="moving">
          <Person />
          <g transform="translate(98 176)">
            <Limb className="before" strokes={[["M-52 -56V0H0", 23], ...HAND]} />
          </g>
          <WholeArm degrees={0} />
          <path className="accent" d="M110 76H226m-20-18 20 18-20 18" />
        </Picture>
      );
    case "lift":
      return (
        <Picture label="A person lifting the arm" className="moving">
          <Person />
          <WholeArm degrees={-24} className="before" />
          <WholeArm degrees={36} />
          <path className="accent" d="M216 158V50m-18 20 18-20 18 20" />
        </Picture>
      );
    case "turn_palm":
      return (
        <Picture label="A forearm turning the palm up" className="moving">
          <path className="accent before" d="M72 192C30 188 30 54 70 46" />
          <g transform="translate(112 120) scale(1 -1)">
            <NearHand forearm="M-88 0H0" />
          </g>
          <path className="accent" d="M72 192C110 188 116 76 84 44m0 26V44l26 3" />
        </Picture>
      );
    case "bend_wrist":
      return (
        <Picture label="A hand bending up and down at the wrist" className="moving">
          <g transform="translate(92 128) rotate(48) scale(0.9)">
            <NearHand className="before" />
          </g>
          <g transform="translate(92 128) rotate(-42) scale(0.9)">
            <NearHand forearm="M-56 -50 0 0" />
          </g>
          <path className="accent" d="M196 62q44 68 0 136M194 86l2-24 23 7M194 174l2 24 23-7" />
        </Picture>
      );
    case "carry":
      return (
        <Picture label="A cup carried across the table" className="moving">
          <path className="cup before" d="M14 150h48l-6 53H20z" />
          <path className="cup" d="M152 66h76l-10 108h-56z" />
          {[97, 114, 131, 148].map((y) => (
            <Limb key={y} strokes={[[`M150 ${y}h${y > 140 ? 36 : 48}`, 13]]} />
          ))}
          <Limb
            strokes={[
              ["M56 118 120 122", 34],
              ["M132 122h6", 58],
              ["M130 102 150 82", 15],
            ]}
          />
          <path className="ground" d="M4 208h232" />
          <path className="accent" d="M18 84Q52 10 160 36m-15-19 15 19-22 12" />
        </Picture>
      );
  }
}
