// The drawings of the cues and the steps.

import type { Condition, Intent } from "../../bindings";
import { Limb, Picture, type Stroke } from "./Picture";

const OPEN_HAND: Stroke[] = [
  ["M122 180v28", 52],
  ["M122 146v12", 80],
  ["M96 132 76 52", 21],
  ["M117 124 115 34", 22],
  ["M137 126 152 44", 21],
  ["M153 140 188 82", 19],
  ["M100 176 44 134", 24],
];

export function CuePicture({ intent }: { intent: Intent }) {
  switch (intent) {
    case "open":
      return (
        <Picture label="An open hand" className="open">
          <Limb strokes={OPEN_HAND} />
          <path className="accent" d="M46 92 20 72m2 17-2-17 17-2M198 132l28-12m-16-7 16 7-7 16" />
        </Picture>
      );
    case "close":
      return (
        <Picture label="A fist" className="close">
          <Limb
            strokes={[
              ["M122 170v38", 52],
              ["M116 132h12v18h-12z", 80],
            ]}
          />
          {[86, 110, 134, 158].map((x, finger) => (
            <Limb key={x} strokes={[[`M${x} ${[86, 78, 81, 92][finger] ?? 0}V126`, 20]]} />
          ))}
          <Limb strokes={[["M84 164 70 138 118 136", 23]]} />
          <path className="accent" d="M12 112h32m-12-13 12 13-12 13M228 112h-32m12-13-12 13 12 13" />
        </Picture>
      );
    case "relax":
      return (
        <Picture label="A hand at rest on the table" className="relax">
          <Limb strokes={[["M150 112q38 0 62 46", 17]]} />
          <Limb strokes={[["M146 114q34 6 48 48", 18]]} />
          <Limb
            strokes={[
              ["M10 148 84 142", 46],
              ["M92 140 128 128", 54],
              ["M136 114q30 12 38 48", 19],
              ["M104 152 142 163", 19],
            ]}
          />
          <path className="ground" d="M0 179h240" />
          <path className="accent" d="M74 66q12-12 24 0t24 0 24 0 24 0" />
        </Picture>
      );
  }
}

function Arm({ lift, band = true, motor }: { lift: number; band?: boolean; motor: boolean }) {
  return (
    <g transform={`translate(0 ${-lift})`}>
      <Limb
        strokes={[
          ["M26 58 34 152", 40],
          ["M34 152 96 154", 40],
          ["M96 156 150 160", 30],
          ["M160 158 182 154", 32],
          ["M188 146q24 2 32 22", 13],
          ["M168 166 194 170", 12],
        ]}
      />
      {band &&
        [126, 140, 154, 168].map((y) => <rect key={y} className="device" x={66} y={y} width={24} height={12} rx={3} />)}
      {motor && (
        <>
          <rect className="device" x={112} y={118} width={40} height={22} rx={6} />
          <path className="tendon" d="M152 128q56-8 74 34" />
        </>
      )}
    </g>
  );
}

export function ConditionPicture({ arm, motor }: Condition) {
  const isLifted = arm !== "on_table";
  return (
    <Picture label={isLifted ? "The forearm held above the table" : "The forearm resting on the table"}>
      <Arm lift={isLifted ? 36 : 0} motor={motor === "on"} />
      <path className="ground" d="M4 181h232M30 181v44M210 181v44" />
      {isLifted && <path className="accent" d="M126 172v-20m-9 9 9-9 9 9" />}
    </Picture>
  );
}

export function ArmbandPicture() {
  return (
    <Picture label="The armband round the thickest part of the forearm">
      <Arm lift={0} motor={false} />
      <path className="accent" d="M78 78v34m-11-11 11 11 11-11" />
    </Picture>
  );
}

export function OrthosisPicture() {
  return (
    <Picture label="The motor on the forearm, with its tendon to the fingers">
      <Arm lift={0} motor />
      <path className="accent" d="M206 100h-48m11-11-11 11 11 11" />
    </Picture>
  );
}

export function FreeHandPicture() {
  return (
    <Picture label="The tendon unhooked from the fingers">
      <Arm lift={-20} motor={false} />
      <rect className="device" x={112} y={138} width={40} height={22} rx={6} />
      <path className="tendon" d="M152 148q22-6 22-48a11 11 0 1 1 14 8" />
      <path className="accent" d="M222 150V84m-11 11 11-11 11 11" />
    </Picture>
  );
}

export function FormPicture() {
  return (
    <Picture label="A checklist">
      <rect className="paper" x={50} y={30} width={140} height={184} rx={14} />
      <rect className="device" x={92} y={18} width={56} height={26} rx={8} />
      <path className="ground" d="M112 84h54M112 128h54M112 172h54" />
      <path className="accent" d="m70 84 9 9 16-19M70 128l9 9 16-19M70 172l9 9 16-19" />
    </Picture>
  );
}

export function TaskPicture() {
  return (
    <Picture label="A block moved over a partition">
      <path className="paper" d="M16 150v56h208v-56M120 206V112" />
      {[
        [34, 176],
        [66, 176],
        [50, 147],
        [168, 176],
      ].map(([x, y]) => (
        <rect key={`${x ?? 0}`} className="device" x={x} y={y} width={26} height={26} rx={4} />
      ))}
      <path className="accent" d="M64 128q56-130 116 24m-18-9 18 9 7-19" />
    </Picture>
  );
}
