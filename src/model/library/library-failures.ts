/** Library code that runs only when something has gone wrong. */

/** What is streamed into them is evaluated only when they fail. glog and Abseil Logging. */
export const FAILING_STREAMS = /^(ABSL_)?[DPQ]?CHECK(_[A-Z]+)?$/;

/** The severities with which `LOG` stops the program. glog and Abseil Logging. */
export const FATAL_SEVERITIES = /^[DQ]?FATAL$/;

/** They end the program or the thread, and their argument says whether all went well. ISO C <stdlib.h>; POSIX; Win32. */
export const EXIT_FUNCTIONS = /^(exit|_exit|_Exit|quick_exit|pthread_exit|ExitProcess)$/;
