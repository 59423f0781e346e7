import type { Kernel } from './client';
import { PROGRESS } from './display';
import { type Cell, hasTag, INJECTED, type Notebook, type Output, sourceOf } from './notebook';
import { type Message, RESET } from './wire';

export interface RunOptions {
  /** Set in the kernel's environment. */
  variables: Record<string, string>;
  /** Hears which cell is running, and how far its work has come. */
  onProgress?(status: string): void;
}

/**
 * Clears the kernel's variables, runs every code cell and replaces its outputs. A failure names the
 * cell.
 */
export async function runNotebook(
  kernel: Kernel,
  notebook: Notebook,
  options: RunOptions,
): Promise<void> {
  await kernel.request(RESET, { variables: options.variables });
  const info = await kernel.request('kernel_info_request', {});
  notebook.metadata.language_info = info.language_info;
  const written = notebook.cells.filter((cell) => !hasTag(cell, INJECTED));
  for (const cell of notebook.cells.filter(({ cell_type }) => cell_type === 'code')) {
    const number = written.indexOf(cell) + 1;
    const place = number > 0 ? `cell ${number} of ${written.length}` : 'the cell of --set';
    options.onProgress?.(place);
    await runCell(kernel, cell, place, (text) => options.onProgress?.(`${place}, ${text}`)).catch(
      (error: Error) => {
        const firstLine = sourceOf(cell).trim().split('\n')[0];
        throw new Error(`${place} failed\n> ${firstLine}\n${error.message}`);
      },
    );
  }
}

async function runCell(
  kernel: Kernel,
  cell: Cell,
  cellId: string,
  onBar: (text: string) => void,
): Promise<void> {
  const outputs: Output[] = [];
  const displays = new Map<string | undefined, Output>();
  const collect = ({ header: { msg_type: type }, content }: Message): void => {
    const { name, text, data, metadata } = content as Partial<Output>;
    const id = (content.transient as { display_id?: string } | undefined)?.display_id;
    const last = outputs.at(-1);
    if (metadata?.[PROGRESS]) {
      if (data!['text/plain']) onBar(String(data!['text/plain']));
    } else if (type === 'clear_output') {
      outputs.length = 0;
    } else if (type === 'stream') {
      if (last && last.name === name) last.text += text!;
      else outputs.push({ output_type: type, name, text });
    } else if (type === 'display_data') {
      outputs.push({ output_type: type, data, metadata });
      displays.set(id, outputs.at(-1)!);
    } else if (type === 'update_display_data') {
      Object.assign(displays.get(id) ?? {}, { data, metadata });
    }
  };
  const reply = await kernel.request('execute_request', { code: sourceOf(cell) }, collect, {
    cellId,
  });
  if (reply.status !== 'ok') throw new Error((reply.traceback as string[]).join('\n'));
  delete cell.metadata.execution; // the times of an earlier run in JupyterLab
  Object.assign(cell, { execution_count: reply.execution_count, outputs });
}
