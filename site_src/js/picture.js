// The matrix as a picture, one cell for each entry.

import { loadMatrix } from "./catalog.js";
import { element } from "./dom.js";

const LOW = [20, 70, 107, 255];
const HIGH = [238, 244, 249, 255];
const LONGEST_SIDE = 640;
const LARGEST_CELL = 20;

export default async function picture(figure) {
  const { label } = document.getElementById("design").dataset;
  const matrix = await loadMatrix(label);
  const [height, width] = [matrix.length, matrix[0].length];
  const image = new ImageData(width, height);
  matrix.forEach((run, row) =>
    run.forEach((entry, column) =>
      image.data.set(entry > 0 ? HIGH : LOW, 4 * (row * width + column)),
    ),
  );
  const canvas = element("canvas", {
    width,
    height,
    role: "img",
    ariaLabel: `The matrix of ${label}`,
  });
  canvas.getContext("2d").putImageData(image, 0, 0);
  const cell = Math.min(LARGEST_CELL, Math.floor(LONGEST_SIDE / height) || LONGEST_SIDE / height);
  // A tall, narrow design gets wider cells, so that its columns can be told apart.
  Object.assign(canvas.style, {
    width: `${Math.max(cell * width, Math.min(320, LARGEST_CELL * width))}px`,
    height: "auto",
  });
  canvas.style.aspectRatio = `${parseFloat(canvas.style.width)} / ${cell * height}`;
  figure.append(canvas);
}
