import { fit } from '../../generators/fit/fit';

export const fitJobs = { fit };
