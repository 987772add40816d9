// claygl, which draws the 3-D charts, evaluates its texture sizes with `new Function`, and the page's policy forbids that.
// The expressions are only products and quotients, alone or as a pair, so this swaps in a small evaluator.
import type { Plugin } from 'vite';

const ORIGINAL = "new Function('width', 'height', 'dpr', 'return ' + exprRes[1])";

const EVALUATOR = `function (width, height, dpr) {
  var names = { width: width, height: height, dpr: dpr };
  var sizes = exprRes[1].replace(/[[\\]\\s]/g, '').split(',').map(function (product) {
    return product.match(/[*/]?[\\w.]+/g).reduce(function (value, term) {
      var word = term.replace(/[*/]/, '');
      var factor = word in names ? names[word] : Number(word);
      return term[0] === '/' ? value / factor : value * factor;
    }, 1);
  });
  return sizes.length > 1 ? sizes : sizes[0];
}`;

export function clayglWithoutEval(): Plugin {
  return {
    name: 'claygl-without-eval',
    transform(code, id) {
      if (!/claygl[\\/]src[\\/]createCompositor\.js$/.test(id)) return undefined;
      if (!code.includes(ORIGINAL)) this.error('claygl has changed how it evaluates sizes: update this plugin.');
      return { code: code.replace(ORIGINAL, () => EVALUATOR), map: null };
    },
  };
}
