import type { Catalog } from '../shared/localize.js';
import { commonStrings } from '../shared/strings.js';

export const strings = {
  ...commonStrings,
  'picker.choose': ['Choose a picture', 'Bild auswählen'],
  'picker.hint': ['Or drop or paste one here.', 'Oder hier ablegen oder einfügen.'],
  'picker.crop': ['Crop', 'Ausschnitt'],
  'picker.crop-hint': [
    'Drag, or use the arrow keys, to move the picture.',
    'Zum Verschieben ziehen oder die Pfeiltasten verwenden.',
  ],
  'picker.zoom': ['Zoom', 'Zoom'],
  'picker.preview': ['Preview', 'Vorschau'],
  'picker.save': ['Save', 'Speichern'],
  'picker.remove': ['Remove', 'Entfernen'],
  'picker.saving': ['Saving…', 'Wird gespeichert …'],
  'picker.saved': ['The picture is saved.', 'Das Bild ist gespeichert.'],
  'picker.removed': ['The picture is removed.', 'Das Bild ist entfernt.'],
  'picker.not-saved': ['The picture was not changed.', 'Das Bild wurde nicht geändert.'],
  'picker.unsupported-type': ['This file is not a picture.', 'Diese Datei ist kein Bild.'],
  'picker.undecodable': [
    'This browser cannot read this picture.',
    'Dieser Browser kann das Bild nicht lesen.',
  ],
  'picker.heic': [
    'This browser cannot read HEIC pictures. Save it as JPEG or PNG first.',
    'Dieser Browser kann HEIC-Bilder nicht lesen. Bitte zuerst als JPEG oder PNG speichern.',
  ],
  'picker.too-large': [
    'This file is too large. The limit is 50 MB.',
    'Diese Datei ist zu groß. Erlaubt sind 50 MB.',
  ],
} satisfies Catalog;

export type Key = keyof typeof strings;
