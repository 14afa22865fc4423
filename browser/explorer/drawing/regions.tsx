import type { ReactElement } from "react";
import { blocksOf, encloses, type Pattern } from "../pattern/model.js";
import { captionOf } from "./captions.js";
import { type Layout, NODE } from "./layout.js";

const PADDING = 6;

/** A tint behind each part. It follows the part's nodes and edges, since a box around them could take in others. */
export function Regions({
  pattern,
  nodes,
  lines,
}: { pattern: Pattern } & Pick<Layout, "nodes" | "lines">): ReactElement {
  const parts = blocksOf(pattern).slice(1);
  return (
    <>
      {parts.map((part) => {
        const depths = parts.filter((inner) => encloses(part, inner)).map(({ path }) => path.length - part.path.length);
        const padding = PADDING * (1 + Math.min(2, Math.ceil(Math.max(...depths) / 3)));
        const members = nodes.filter(({ node }) => encloses(part, node.block));
        const first = members.find(({ node }) => encloses(node.block, part))?.centre;
        return (
          <g key={part.path.join(".")} className={`region ${part.role}`}>
            <g>
              {members.map(({ node, centre }) => (
                <rect
                  key={node.key}
                  x={centre.x - NODE.width / 2 - padding}
                  y={centre.y - NODE.height / 2 - padding}
                  width={NODE.width + 2 * padding}
                  height={NODE.height + 2 * padding}
                  rx={10 + padding}
                />
              ))}
              {lines
                .filter(({ edge }) => encloses(part, edge.block))
                .map(({ edge, curve }) => (
                  <path key={edge.key} d={curve} strokeWidth={26 + 2 * padding} />
                ))}
            </g>
            {first && (
              <text x={first.x - NODE.width / 2} y={first.y - NODE.height / 2 - 2 * PADDING - 3}>
                {captionOf(part)}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}
