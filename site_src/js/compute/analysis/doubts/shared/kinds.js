// This lists each kind of doubt. Its file holds what doubts/__init__.py describes, and also
// `action(findings, doubt)` if the page has a button for it.

export * as bound from "../bound.js";
export * as category from "../category.js";
export * as column from "../column.js";
export * as drift from "../drift.js";
export * as few_changes from "../few-changes.js";
export * as lack_of_fit from "../lack-of-fit.js";
export * as outlier from "../outlier.js";
export * as repeats from "../repeats.js";
export * as scale from "../scale.js";
