/** Set by `npm run test:long`, which adds the studies that take too long for every change. */
export const isLong = import.meta.env.MODE === 'long';
