/**
 * Code, or a message that quotes some, without what a notebook's kernel has added: the `exports.`
 * before an earlier cell's variable, and the checks of the stop button.
 */
export function asWritten(text: string): string {
  return text
    .replace(/\(0 ?, exports\.(\w+)\)|(?<![\w./])exports\.(\w)/g, '$1$2')
    .replace(/globalThis\.__loop\?\.\(\);\s*/g, '');
}
