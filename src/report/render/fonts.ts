// One font is measured, drawn and embedded, so that a chart is the same on every machine.
export const FONT_FAMILY = 'DejaVu Sans';

export const FONT_FILES = {
  regular: require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  bold: require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'),
};
