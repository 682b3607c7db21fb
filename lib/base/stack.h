/* How deep the calling thread's stack lets a job go. */
#ifndef BT_STACK_H
#define BT_STACK_H

/* The levels of nesting that any stage can follow, if it starts at the address @top on this
 * thread's stack. Infinite if the system does not say where the stack ends. */
double bt_levels_below(const void *top);

#endif
