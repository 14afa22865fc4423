export const range = (length) => Array.from({ length }, (_, i) => i);

export const median = (values) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);

export const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);
