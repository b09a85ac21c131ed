import { z } from 'zod';

// Otherwise zod tries to compile its schemas, which the page's content policy forbids. It must come before any schema.
z.config({ jitless: true });
