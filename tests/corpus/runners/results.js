import { extendedRows } from "../../../site_src/js/compute/analysis/next-runs/extended-table.js";
import { described, readResults } from "./table.js";

export async function run(given) {
  const results = await readResults(given);
  const { name, unit, values, blocks, order, unused, notes } = results;
  const extended = extendedRows(
    results,
    [results.factors.map(([, , high]) => high)],
    ["1"],
    [],
  ).map(String);
  const centre = results.centre.filter(Boolean).length;
  return {
    ...described(results, results.table.codings),
    columns: results.columns,
    centre,
    name,
    unit,
    values,
    blocks,
    order,
    unused,
    notes,
    extended,
  };
}
