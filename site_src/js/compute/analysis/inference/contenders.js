// A contender is a model of about the best one's size and fit. rivals.py gives the rules.

import { constants } from "../../common.js";
import { countOf } from "../../builtins/collections.js";
import { bestBy, rounded, sum } from "../../builtins/vectors.js";
import { scoreAsCrowd } from "./crowds.js";
import { logPriorOf } from "./prior.js";

const [RULES, LEVEL] = [constants("verdicts"), constants("classical").level];
const ROUNDING = constants("prior").least_unexplained;

const lettersOf = (terms) => sum(terms.map((term) => term.length));
/** Count the multiplication signs of a model that is written out. */
const joinsOf = (terms) => lettersOf(terms) - terms.length;

/** List the plausible models of about the best one's size and fit that replace a term of it. */
export function contenders(experiment, found, inFull, plausible) {
  const [{ terms: leading, score: top }, { width }] = [found[0], experiment];
  const [least, joins, left] = [top + Math.log(LEVEL), joinsOf(leading), leftByFirst(found)];
  const keepsUp = keepingUp(experiment, found, inFull);
  let turns = Math.floor(RULES.rival_work / (leading.length + 1));
  const kept = [];
  for (const model of fittingAsWell(experiment, found)) {
    const [ahead, simpler] = [model.score >= least, joinsOf(model.terms) < joins];
    if (!(ahead || simpler || turns > 0)) continue;
    const terms = inFull(model.terms);
    if (!plausible(terms)) continue;
    const probable = ahead || (turns-- > 0 && keepsUp(model));
    const same =
      model.terms.length === leading.length && Math.abs(model.unexplained - left) <= ROUNDING;
    if (probable || simpler) kept.push({ terms, probable, same });
  }
  const size = (terms) => [sum(terms.map(width)), lettersOf(terms)];
  const probable = [inFull(leading), ...kept.filter((m) => m.probable).map((m) => m.terms)];
  const [columns, letters] = bestBy(probable.map(size), (own) => -sum(own));
  return kept
    .filter(
      ({ terms, same }) => same || size(terms)[0] <= columns || lettersOf(terms) <= letters + 1,
    )
    .map(({ terms }) => terms);
}

/** Return the test of whether a model is 1/20 as probable as the first, without handicaps. */
function keepingUp(experiment, found, inFull) {
  const [best, share, left] = [inFull(found[0].terms), found[0].crowdShare, leftByFirst(found)];
  const [prior, top] = [logPriorOf(experiment, best), share ? scoreAsCrowd(experiment, best) : 0];
  return (model) => {
    const terms = inFull(model.terms);
    const tied = terms.length <= best.length + 1 && model.unexplained <= left + ROUNDING;
    if (!share) return tied;
    let asCrowd = Math.log(share) + scoreAsCrowd(experiment, terms) - top;
    if (tied) asCrowd += Math.max(prior - logPriorOf(experiment, terms), 0);
    return rounded((tied ? 1 - share : 0) + Math.exp(Math.min(asCrowd, 0)), 6) >= LEVEL;
  };
}

/** Return 1 - R^2 of the first model for which it is known. */
const leftByFirst = (found) =>
  found.find((model) => model.unexplained < Infinity)?.unexplained ?? Infinity;

/** List the models that fit as well as the first, with other terms in place of some. */
function fittingAsWell({ done, nuisance }, found) {
  const [best, freedom] = [new Set(found[0].terms.map(String)), done.length - nuisance.length];
  const left = leftByFirst(found);
  return found.slice(1).filter(({ terms, unexplained }) => {
    const spared = Math.max(best.size - terms.length, 0);
    const allowance = spared * Math.log(freedom) - 2 * Math.log(LEVEL);
    if (unexplained > left * Math.exp(allowance / freedom)) return false;
    const shared = countOf(terms, (term) => best.has(String(term)));
    return shared < best.size && shared < terms.length;
  });
}
