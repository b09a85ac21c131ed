import { image, number, text } from '#shared/declare/fields';
import { defineAction } from '#shared/declare/node';
import { assertImageFits } from '#shared/values/image-limits';
import { filterOwnerNames } from './lists';
import { currentScene } from './scene-items';
import { obs } from './service';

/** The range that obs-websocket accepts. */
const [NARROWEST, WIDEST] = [8, 4096];

/** OBS does not say how large its picture is, but a PNG does in its first 24 bytes. */
function sizeOfPng(address: string): { width: number; height: number } {
  const header = Buffer.from(/^data:image\/png;base64,(.{32})/.exec(address)?.[1] ?? '', 'base64');
  if (header.length < 24) throw new Error('OBS answered with something other than a PNG image.');
  return { width: header.readUInt32BE(16), height: header.readUInt32BE(20) };
}

export const screenshot = defineAction({
  type: 'obs.screenshot',
  title: 'OBS Screenshot',
  description: 'Takes a picture of a scene or a source.',
  category: 'Images',
  icon: 'Camera',
  keywords: ['capture', 'snapshot', 'picture', 'image'],
  preview: true,
  uses: obs,
  inputs: {
    source: text({
      label: 'Source',
      placeholder: 'Current scene',
      names: 'source',
      suggest: filterOwnerNames,
    }),
    width: number({
      label: 'Width',
      min: 0,
      max: WIDEST,
      advanced: true,
      help: "0 keeps the source's own size.",
    }),
  },
  outputs: { image: image({ label: 'Image' }) },
  async run({ source, width }, { client }) {
    const { imageData } = await client.call('GetSourceScreenshot', {
      sourceName: source || (await currentScene(client)),
      imageFormat: 'png',
      ...(width > 0 && { imageWidth: Math.max(Math.round(width), NARROWEST) }),
    });
    const size = sizeOfPng(imageData);
    assertImageFits(size, (imageData.length * 3) / 4);
    return { image: { image: imageData, ...size } };
  },
});
