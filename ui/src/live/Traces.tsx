import { memo, useEffect, useRef } from "react";
import uPlot from "uplot";
import { colour } from "../theme";
import { sampleListeners, type SampleListener } from "./useUpdates";

const CHANNELS = 8;
const SHOWN_S = 3;
const PODS = Array.from({ length: CHANNELS }, (_, channel) => channel);

/** A sample's height in its lane, from -0.5 to 0.5. The root keeps a weak muscle visible beside a strong one. */
function height(value: number, isRaw: boolean): number {
  const share = Math.min(1, Math.abs(value) / (isRaw ? 128 : 1000)) ** 0.7;
  return isRaw ? (Math.sign(value) * share) / 2 : share - 0.45;
}

/** The last few seconds of every pod, one above the other. */
export const Traces = memo(function Traces({ rateHz, isRaw }: { rateHz: number; isRaw: boolean }) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current;
    if (!element) return;
    const times = Array.from({ length: Math.round(SHOWN_S * rateHz) }, (_, index) => index);
    let lanes = PODS.map((): (number | null)[] => times.map(() => null));
    const plot = new uPlot(
      {
        width: element.clientWidth,
        height: element.clientHeight,
        padding: [0, 0, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        axes: [{ show: false }, { show: false }],
        scales: { x: { time: false }, y: { range: [0, CHANNELS] } },
        series: [{}, ...PODS.map(() => ({ stroke: () => colour("--trace"), width: 1, points: { show: false } }))],
      },
      [times, ...lanes],
      element,
    );
    const draw: SampleListener = (samples) => {
      if (samples.length === 0) return;
      lanes = lanes.map((lane, channel) => {
        const middle = CHANNELS - channel - 0.5;
        return lane.concat(samples.map((sample) => middle + height(sample[channel] ?? 0, isRaw))).slice(-times.length);
      });
      plot.setData([times, ...lanes]);
    };
    const resizer = new ResizeObserver(() =>
      plot.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    resizer.observe(element);
    sampleListeners.add(draw);
    return () => {
      sampleListeners.delete(draw);
      resizer.disconnect();
      plot.destroy();
    };
  }, [rateHz, isRaw]);

  return (
    <div className="traces" role="img" aria-label="Live EMG of the eight pods">
      <div className="pods">
        {PODS.map((channel) => (
          <span key={channel}>{channel + 1}</span>
        ))}
      </div>
      <div ref={holder} className="plot" />
    </div>
  );
});
