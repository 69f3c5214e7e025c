// The package's main file exports nothing in Node, where a server or a test runner imports the tags.
declare module '@panzoom/panzoom/dist/panzoom.es.js' {
  export { default } from '@panzoom/panzoom';
}
