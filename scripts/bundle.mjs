// Bundles each browser/NAME/main.ts(x) into dist/browser/NAME.js, and its styles into NAME.css.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const OUT = "dist/browser";

const entryPoints = readdirSync("browser").flatMap((name) =>
  ["main.ts", "main.tsx"]
    .map((file) => ({ in: join("browser", name, file), out: name }))
    .filter((entry) => existsSync(entry.in)),
);

const { metafile } = await build({
  entryPoints,
  outdir: OUT,
  bundle: true,
  minify: true,
  target: "es2022",
  metafile: true,
  logLevel: "warning",
});

// The bundles are copies of other people's packages, whose licences ask to travel with them.
const packages = Object.keys(metafile.inputs).flatMap(
  (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
const notices = [...new Set(packages)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
});
writeFileSync(join(OUT, "LICENSES.txt"), notices.join("\n\n"));
