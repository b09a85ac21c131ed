import { useEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { Icon } from '../editor/widgets/icon';

export interface ControlProps {
  /** Ties the control to its label, its hint and its fault. */
  tie: { id: string; 'aria-describedby': string; 'aria-invalid': boolean; 'aria-required': boolean };
  value: string;
  onChange: (value: string) => void;
  onFault: (fault: string) => void;
}

const LONGEST_SIDE = 2048;
const PAD = { width: 720, height: 280 };

/** A photo that is too large, or of a kind that only the browser reads, is sent as a smaller JPEG. */
async function readPicture(file: File, megabytes: number): Promise<string> {
  const bitmap = await createImageBitmap(file);
  if (file.size <= megabytes * 1024 * 1024 && /^image\/(png|jpeg|webp)$/.test(file.type)) {
    const reader = new FileReader();
    await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(file));
    if (typeof reader.result === 'string') return reader.result;
  }
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const [width, height] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0, width, height);
  return canvas.toDataURL('image/jpeg', 0.85);
}

export function Upload({
  tie,
  value,
  onChange,
  onFault,
  megabytes,
}: ControlProps & { megabytes: number }): ReactNode {
  return (
    <>
      {value && <img className="form-image" src={value} alt="The image that you chose" />}
      <div className="form-row">
        <span className="form-button form-file">
          <Icon name="ImageUp" size={18} />
          {value ? 'Choose another' : 'Choose an image'}
          <input
            {...tie}
            type="file"
            accept="image/*"
            onChange={({ target }) => {
              const file = target.files?.[0];
              if (file)
                readPicture(file, megabytes).then(onChange, () => onFault('That file is not an image.'));
              target.value = '';
            }}
          />
        </span>
        {value && (
          <button type="button" className="form-button" onClick={() => onChange('')}>
            Remove
          </button>
        )}
      </div>
    </>
  );
}

/** Dark ink on white in both themes, since the image is for keeping. */
export function SignaturePad({ tie, value, onChange }: ControlProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [restored] = useState(value);
  const [typed, setTyped] = useState('');
  const pen = (): CanvasRenderingContext2D | null | undefined => canvas.current?.getContext('2d');

  useEffect(() => {
    if (!restored) return;
    const image = Object.assign(new Image(), { src: restored });
    image.onload = () => canvas.current?.getContext('2d')?.drawImage(image, 0, 0);
  }, [restored]);

  function keep(): void {
    const paper = Object.assign(document.createElement('canvas'), PAD);
    const context = paper.getContext('2d');
    if (!context || !canvas.current) return;
    context.fillStyle = '#fff';
    context.fillRect(0, 0, PAD.width, PAD.height);
    context.drawImage(canvas.current, 0, 0);
    onChange(paper.toDataURL());
  }

  function draw({ currentTarget, clientX, clientY, pointerId }: PointerEvent): void {
    const context = pen();
    if (!context || !currentTarget.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    Object.assign(context, { lineWidth: 4, lineCap: 'round', lineJoin: 'round' });
    context.lineTo(((clientX - left) * PAD.width) / width, ((clientY - top) * PAD.height) / height);
    context.stroke();
  }

  function write(name: string): void {
    const context = pen();
    if (!context) return;
    setTyped(name);
    context.clearRect(0, 0, PAD.width, PAD.height);
    Object.assign(context, { font: 'italic 72px serif', textAlign: 'center', textBaseline: 'middle' });
    context.fillText(name, PAD.width / 2, PAD.height / 2, PAD.width - 40);
    if (name.trim()) keep();
    else onChange('');
  }

  return (
    <>
      <canvas
        ref={canvas}
        {...PAD}
        className="form-pad"
        role="img"
        aria-label="Sign here"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          pen()?.beginPath();
          draw(event);
        }}
        onPointerMove={draw}
        onLostPointerCapture={keep}
      />
      <div className="form-row">
        <input
          {...tie}
          className="form-control"
          placeholder="Sign above, or type your name"
          value={typed}
          onChange={({ target }) => write(target.value)}
        />
        <button type="button" className="form-button" onClick={() => write('')}>
          Clear
        </button>
      </div>
    </>
  );
}
