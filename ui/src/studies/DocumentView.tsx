import type { Block, Document } from "../bindings";
import { Notice } from "../parts/Notice";
import { BarsFigure, LinesFigure } from "./figures";

/** The same document that the PDF prints. */
export function DocumentView({ document: { title, warning, blocks } }: { document: Document }) {
  return (
    <article className="document scroll" tabIndex={0} aria-label={title}>
      <h2>{title}</h2>
      {warning && <Notice tone="warning">{warning}</Notice>}
      {blocks.map((block, place) => (
        <BlockView key={place} block={block} />
      ))}
    </article>
  );
}

function BlockView({ block }: { block: Block }) {
  switch (block.kind) {
    case "heading":
      return <h3>{block.text}</h3>;
    case "text":
      return <p>{block.text}</p>;
    case "lines":
      return <LinesFigure {...block} />;
    case "bars":
      return <BarsFigure {...block} />;
    case "table":
      return (
        <table>
          <thead>
            <tr>{block.columns.map((name, place) => (name ? <th key={place}>{name}</th> : <td key={place} />))}</tr>
          </thead>
          <tbody>
            {block.rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, place) => (
                  <td key={place}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      );
  }
}
