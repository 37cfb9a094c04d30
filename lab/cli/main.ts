#!/usr/bin/env node
import { execute } from './execute.js';
import { createProgram } from './program.js';

await execute(createProgram());
