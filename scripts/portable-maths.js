// A lint rule that keeps a seed's digits the same in every runtime.
const UNPORTABLE = /^(log|log1p|log2|log10|exp|expm1|pow|sin|cos|hypot|cbrt|random)$/;
const message = 'Its last bit differs between runtimes, which changes the path of a seed. Use the @stdlib function.';

export default {
  meta: { name: 'sojourn' },
  rules: {
    'portable-maths': {
      create: (context) => ({
        [`MemberExpression[object.name=Math][property.name=${UNPORTABLE}], [operator=/^\\*\\*=?$/]`]: (node) =>
          context.report({ node, message }),
      }),
    },
  },
};
