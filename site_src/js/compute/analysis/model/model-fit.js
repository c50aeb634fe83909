// A model fit is the least-squares fit of some terms, beside the experiment's background.

import { range } from "../../maths/bits.js";
import { constants } from "../../common.js";
import { criticalT, fTail } from "./distributions.js";
import { Category } from "./factors.js";
import { fit } from "./least-squares.js";
import { factorsOf, productsAt, valuesAt } from "./terms.js";
import { dot, inverseCholesky, mean, norm } from "../../builtins/vectors.js";

const DEPENDENT = constants("experiment").dependent;

/** Return a coefficient, whose standard error is in units of the noise. */
function coefficient(value, error, freedom = 1) {
  const size = Math.abs(value / error);
  return {
    value,
    error,
    freedom,
    size,
    p: (sigma, left) => fTail((size / sigma) ** 2, freedom, left),
  };
}

export class ModelFit {
  #covariance;
  #variances;
  #reach;

  constructor(experiment, terms) {
    const columns = [...experiment.background];
    Object.assign(this, { experiment, terms, columns, start: columns.length, places: new Map() });
    for (const term of terms) {
      const own = experiment.columns(term).map((column) => columns.push(column) - 1);
      this.places.set(String(term), own);
    }
    this.hasCategory = factorsOf(terms).some((f) => experiment.factors[f] instanceof Category);
    this.fit = fit(columns, experiment.centred);
    this.mean = this.fit.coefficients[0] + mean(experiment.response);
    this.weights = [...this.fit.coefficients.slice(this.start)];
    this.residuals = this.fit.residuals;
    this.freedom = this.residuals.length - this.fit.kept.size;
    this.sigma = Math.sqrt(dot(this.residuals, this.residuals) / Math.max(this.freedom, 1));
    this.noise = Math.max(this.sigma, experiment.rounding);
  }

  /** Return the p-value of a term in the model, or of one that is `added` to it. */
  pOf(estimate, { added = false } = {}) {
    const freedom = estimate ? this.freedom - added * estimate.freedom : 0;
    if (freedom < 1) return 1;
    const left = this.sigma ** 2 * this.freedom - added * estimate.freedom * estimate.size ** 2;
    const { rounding, centred } = this.experiment;
    const least = Math.max(rounding, (DEPENDENT * norm(centred)) / Math.sqrt(centred.length));
    return estimate.p(Math.max(Math.sqrt(Math.max(left, 0) / freedom), least), freedom);
  }

  has(term) {
    return this.places.has(String(term));
  }

  /** Return the places of the term's columns. */
  placesOf(term) {
    return this.places.get(String(term));
  }

  /** Estimate these columns given all others. Return null if earlier ones imply them. */
  ofPlaces(places) {
    const kept = places.filter((place) => this.fit.kept.has(place));
    const values = kept.map((place) => this.fit.coefficients[place]);
    if (places.length > 1 || !kept.length) return this.#joint(this.fit.covariance(kept), values);
    this.#variances ??= this.fit.root.reduce((sums, row) => {
      for (let i = 0; i < row.length; i++) sums[i] += row[i] * row[i];
      return sums;
    }, new Float64Array(this.columns.length));
    return coefficient(values[0], Math.sqrt(this.#variances[kept[0]]));
  }

  ofTerm(term) {
    return this.ofPlaces(this.placesOf(term));
  }

  /** Return the coefficient that a term outside the model would get if it were added. */
  ifAdded(term) {
    const own = this.experiment.columns(term);
    const shares = own.map((column) => {
      const products = Float64Array.from(this.columns, (other) => dot(other, column));
      return this.fit.root.map((row) => dot(row, products));
    });
    const rests = own.map((one, i) =>
      own.map((two, j) => dot(one, two) - dot(shares[i], shares[j])),
    );
    const fits = own.map((column) => dot(column, this.residuals));
    const [least, [[rest]]] = [DEPENDENT * this.residuals.length, rests];
    if (fits.length > 1) return this.#joint(rests, fits, least);
    return rest > least ? coefficient(fits[0] / rest, 1 / Math.sqrt(rest)) : null;
  }

  #joint(square, values, least = 0) {
    const [{ root }, runs] = [inverseCholesky(square, least, values.length), this.residuals.length];
    if (!root.length) return null;
    const length = norm(root.map((row) => dot(row, values)));
    return coefficient(length / Math.sqrt(runs), Math.sqrt(root.length / runs), root.length);
  }

  /** Test what the model leaves beyond the pure error, or return null if it leaves no more. */
  lackOfFit(pure) {
    const freedom = this.freedom - pure.freedom;
    if (freedom <= 0) return null;
    const beyond = dot(this.residuals, this.residuals) / pure.sigma ** 2 - pure.freedom;
    const f = Math.max(beyond, 0) / freedom;
    return { freedom, f, p_value: fTail(f, freedom, pure.freedom) };
  }

  /** Return the terms' columns in a run with these settings, one of each factor. */
  rowAt(settings) {
    const { factors } = this.experiment;
    if (!this.hasCategory) return valuesAt(settings, this.terms);
    return this.terms.flatMap((term) =>
      productsAt(term.map((f) => factors[f].columnsAt(settings[f]))),
    );
  }

  predicted(settings) {
    return this.mean + dot(this.weights, this.rowAt(settings));
  }

  /** Return the variance of a sum of the mean and the weights, in units of the noise's. */
  varianceOf(point) {
    return dot(
      point,
      this.covariance.map((row) => dot(row, point)),
    );
  }

  /** Return the 95% interval at these settings: of the mean, or of one more result. */
  interval(settings, options) {
    return this.intervalOf(this.rowAt(settings), options);
  }

  /** Return the 95% interval where the terms' columns have these values. */
  intervalOf(row, { nextRun = false } = {}) {
    if (!this.freedom) return null;
    const value = this.mean + dot(this.weights, row);
    const spread = this.reach * this.noise * Math.sqrt(this.varianceOf([1, ...row]) + nextRun);
    return [value - spread, value + spread];
  }

  /** Return how many standard errors a 95% interval reaches to each side. */
  get reach() {
    return (this.#reach ??= criticalT(Math.max(this.freedom, 1)));
  }

  /** Return the covariance of the mean and the weights, in units of the noise's variance. */
  get covariance() {
    const places = () => [0, ...range(this.weights.length).map((place) => this.start + place)];
    return (this.#covariance ??= this.fit.covariance(places()));
  }
}
