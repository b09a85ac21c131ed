/** The ids of VTube Studio's errors that a user can do something about. */
export const ERROR_IDS = {
  APIAccessDeactivated: 1,
  RequestRequiresAuthetication: 8,
  TokenRequestDenied: 50,
  TokenRequestCurrentlyOngoing: 51,
  HotkeyQueueFull: 200,
  HotkeyExecutionFailedBecauseNoModelLoaded: 201,
  HotkeyIDNotFoundInModel: 202,
  HotkeyCooldownNotOver: 203,
  HotkeyIDFoundButHotkeyDataInvalid: 204,
  HotkeyExecutionFailedBecauseBadState: 205,
};

export const NOT_ALLOWED =
  'VTube Studio no longer allows Wiredeck. Press Authenticate under Connections > VTube Studio.';

const EXPLANATIONS = new Map([
  [ERROR_IDS.APIAccessDeactivated, 'The API of VTube Studio is off. Turn on "Start API" in its settings.'],
  [ERROR_IDS.RequestRequiresAuthetication, NOT_ALLOWED],
  [
    ERROR_IDS.TokenRequestDenied,
    'Wiredeck was denied in VTube Studio. Press Authenticate again, and Allow there.',
  ],
  [
    ERROR_IDS.TokenRequestCurrentlyOngoing,
    'VTube Studio is asking about a plugin already. Answer that first.',
  ],
  [ERROR_IDS.HotkeyQueueFull, 'VTube Studio has too many hotkeys waiting. Trigger them less often.'],
  [ERROR_IDS.HotkeyExecutionFailedBecauseNoModelLoaded, 'VTube Studio has no model loaded. Load one first.'],
  [
    ERROR_IDS.HotkeyIDNotFoundInModel,
    'The model in VTube Studio has no such hotkey. Pick one from the list.',
  ],
  [
    ERROR_IDS.HotkeyCooldownNotOver,
    'That hotkey is still cooling down in VTube Studio. Trigger it less often.',
  ],
  [
    ERROR_IDS.HotkeyIDFoundButHotkeyDataInvalid,
    'That hotkey is set up wrongly in VTube Studio. Check that its file exists.',
  ],
  [
    ERROR_IDS.HotkeyExecutionFailedBecauseBadState,
    'VTube Studio cannot run that hotkey now. Close its settings windows.',
  ],
]);

export function explainRefusal(id: number, message: string): string {
  return EXPLANATIONS.get(id) ?? `VTube Studio refused with error ${id}: ${message}`;
}
