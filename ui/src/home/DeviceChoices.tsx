// Devices are chosen by kind, and kept as the text that the command line takes.

import { Radar, RefreshCw, Vibrate } from "lucide-react";
import { useId } from "react";
import { commands, type Port } from "../bindings";
import { useCall } from "../calls/useCall";
import { Choice } from "../parts/Choice";
import { Notice } from "../parts/Notice";
import { PathField } from "../parts/PathField";

interface Props {
  spec: string;
  remembered: string | null;
  ports: Port[];
  onChange: (spec: string) => void;
}

const ARMBANDS = [
  ["myo", "Myo armband"],
  ["sim", "Simulated wearer"],
  ["replay", "Replay a file"],
] as const;
const ORTHOSES = [
  ["serial", "Regrasp controller"],
  ["jrk", "Jrk G2"],
  ["robotiq", "Robotiq"],
  ["sim", "Simulated"],
] as const;

const detailOf = (spec: string) => spec.slice(spec.indexOf(":") + 1);

/** Whoever plugs in the band's dongle means to use it, and may have no other Bluetooth. */
const dongleSpecs = (ports: Port[]) =>
  ports.filter(({ kind }) => kind === "myo_dongle").map(({ path }) => `dongle:${path}`);

export function ArmbandChoice({ spec, remembered, ports, onChange }: Props) {
  const kind = spec === "sim" ? "sim" : spec.startsWith("replay:") ? "replay" : "myo";
  const specs = { myo: remembered ?? dongleSpecs(ports)[0] ?? "ble", sim: "sim", replay: "replay:" };
  return (
    <>
      <Choice label="EMG" value={kind} options={ARMBANDS} onChange={(chosen) => onChange(specs[chosen])} />
      {kind === "replay" && (
        <PathField label="Recording to replay" value={detailOf(spec)} onChange={(path) => onChange(`replay:${path}`)} />
      )}
      {kind === "myo" && <BandChoice spec={spec} remembered={remembered} ports={ports} onChange={onChange} />}
    </>
  );
}

function BandChoice({ spec, remembered, ports, onChange }: Props) {
  const id = useId();
  const search = useCall(commands.findBands);
  const vibrate = useCall(commands.vibrate);
  const names = new Map(dongleSpecs(ports).map((dongle) => [dongle, "Any, by the dongle"]));
  names.set("ble", "Any, by Bluetooth");
  if (remembered) names.set(remembered, "The band used last");
  for (const band of search.value?.bands ?? []) names.set(band.spec, `${band.name} (${detailOf(band.spec)})`);
  const foundNone = search.value?.bands.length === 0 && !search.busy;
  const problem = search.problem ?? vibrate.problem;
  return (
    <div className="field">
      <label htmlFor={id}>Band</label>
      <div className="row">
        <select id={id} value={spec} onChange={(event) => onChange(event.target.value)}>
          {[...names].map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
        <button type="button" disabled={search.busy || vibrate.busy} onClick={() => search.run()}>
          <Radar aria-hidden /> {search.busy ? "Listening…" : "Search"}
        </button>
        <button type="button" disabled={search.busy || vibrate.busy} onClick={() => vibrate.run(spec)}>
          <Vibrate aria-hidden /> {vibrate.busy ? "Buzzing…" : "Buzz"}
        </button>
      </div>
      {foundNone && (
        <Notice tone="warning">
          No band was heard. Charge it, and move it to wake it. {search.value?.problems.join(" ")}
        </Notice>
      )}
      {!foundNone && search.value && !search.busy && (
        <small role="status">Found {search.value.bands.length}. Choose one above, and buzz it to be sure.</small>
      )}
      {problem && <Notice tone="danger">{problem}</Notice>}
    </div>
  );
}

export function OrthosisChoice({ spec, remembered, ports, onRefresh, onChange }: Props & { onRefresh: () => void }) {
  const id = useId();
  const kind = ORTHOSES.find(([name]) => spec.startsWith(name))?.[0] ?? "serial";
  const usable = ports.filter((port) => port.kind !== "myo_dongle");
  const port = usable.find(({ path }) => path === detailOf(spec));
  return (
    <>
      <Choice
        label="Orthosis"
        value={kind}
        options={ORTHOSES}
        onChange={(chosen) =>
          onChange(chosen === "sim" ? chosen : remembered?.startsWith(chosen) ? remembered : `${chosen}:`)
        }
      />
      {kind !== "sim" && (
        <div className="field">
          <label htmlFor={id}>Port</label>
          <div className="row">
            <input
              id={id}
              required
              list="ports"
              value={detailOf(spec)}
              onChange={(event) => onChange(`${kind}:${event.target.value}`)}
            />
            <button type="button" onClick={onRefresh}>
              <RefreshCw aria-hidden /> Look again
            </button>
          </div>
          <datalist id="ports">
            {usable.map(({ path, description }) => (
              <option key={path} value={path} label={description} />
            ))}
          </datalist>
          <small>{port?.description ?? `${usable.length} found. Plug the controller in, then choose its port.`}</small>
        </div>
      )}
    </>
  );
}
