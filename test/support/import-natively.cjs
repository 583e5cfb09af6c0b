// Node's own `import()`. In a file that Vitest loads, it would transform the module first.
module.exports = (url) => import(url)
