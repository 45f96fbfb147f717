export const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
