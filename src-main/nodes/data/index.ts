import { editArray } from './array';
import { convertValue, formatNumber } from './convert';
import { editDictionary } from './dictionary';
import { fromJson, toJson } from './json';
import { math } from './math';
import { random } from './random';
import { join, length, split } from './split-join';
import { editText } from './text';

export const dataNodes = [
  ...[math, random, editText, split, join, length],
  ...[editArray, editDictionary, fromJson, toJson, convertValue, formatNumber],
];
