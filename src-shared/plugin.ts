// This is `wiredeck/plugin`. Whatever it exports must keep working for as long as `API_VERSION` is supported.

export { API_VERSION, definePlugin, definePortType, type Plugin } from './declare/plugin';
export { defineAction, defineCondition, defineTrigger, defineValue } from './declare/node';
export { defineService, SetupError } from './declare/service';
export { anyValue, array, boolean, choice, choices, dictionary, image, number, text } from './declare/fields';

export type { SourceContext } from './declare/calls';
export type { Field } from './declare/fields';
export type { ActionContext, NodeDefinition } from './declare/node';
export type { Link, ServiceDefinition } from './declare/service';
export type { DeckEvent } from './event';
export type { Json, JsonObject } from './json';
