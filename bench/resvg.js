// Times resvg from reading the file to writing the PNG, leaving out Node's own start-up.
// usage: node resvg.js PREFIX INPUT OUTPUT WIDTH RUNS wall|cpu
// PREFIX is where "npm install --prefix PREFIX @resvg/resvg-js" put it. Prints the best seconds.
"use strict";

const fs = require("fs");
const [prefix, input, output, width, runs, clock] = process.argv.slice(2);
const { Resvg } = require(require.resolve("@resvg/resvg-js", { paths: [prefix] }));

function now() {
  const { user, system } = process.cpuUsage();
  return clock === "cpu" ? (user + system) / 1e6 : performance.now() / 1e3;
}

// Like batten, it is spared the search for fonts when there is no text.
const loadSystemFonts = fs.readFileSync(input).includes("<text");
const options = { fitTo: { mode: "width", value: Number(width) }, font: { loadSystemFonts } };

let best = Infinity;
for (let run = 0; run <= Number(runs); run++) {
  const start = now();
  fs.writeFileSync(output, new Resvg(fs.readFileSync(input), options).render().asPng());
  best = Math.min(best, now() - start);
}
console.log(best);
